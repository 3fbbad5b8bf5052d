// The checking mode: what a move or a take leaves behind is poison, and to read that is fatal.
// Emits nothing without `--check-ownership`.
#include "codegen/ir/function_emitter.h"

#include "runtime/collections/poison.h"

namespace pavo::codegen {

void FunctionEmitter::expectNoPoison(const Datum& datum) {
  if (!module.options.checksOwnership || datum.rep != Rep::Tagged) {
    return;
  }
  llvm::BasicBlock* poisoned = ir.newBlock("poisoned");
  llvm::Value* hasOtherTag = ir.CreateICmpNE(datum.tag, ir.word(kPoison.tag));
  ir.expect(ir.CreateOr(hasOtherTag, ir.CreateICmpNE(datum.payload, ir.word(kPoison.payload))),
            poisoned);
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(poisoned);
  module.runtime.callFatal(ir, "pavo_poison_was_read", {});
}

void FunctionEmitter::poisonIfMoved(const flow::Operand& operand) {
  if (module.options.checksOwnership && operand.use == flow::Use::Move) {
    store(placeOf(*operand.variable),
          Datum::tagged(ir.word(kPoison.tag), ir.word(kPoison.payload)));
  }
}

// Not before, since a builtin that throws has consumed nothing.
void FunctionEmitter::poisonAfter(const flow::Instruction& primitive,
                                  llvm::ArrayRef<Datum> arguments) {
  for (const flow::Operand& operand : primitive.operands) {
    poisonIfMoved(operand);
  }
  if (module.options.checksOwnership && primitive.access == Access::Take && primitive.key()) {
    llvm::SmallVector<llvm::Value*, 4> words;
    ir.appendParts(ir.box(arguments[0]), words);
    ir.appendParts(ir.box(arguments[1]), words);
    module.runtime.call(ir, "pavo_poison_slot", ir.getVoidTy(), words);
  }
}

} // namespace pavo::codegen
