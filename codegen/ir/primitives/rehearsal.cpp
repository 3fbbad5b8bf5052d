// The checks of an update that has been postponed. They are exact, so where one fails the builtin
// is sure to throw, and leaves its collection alone.
#include "codegen/ir/primitives/primitive.h"

#include "codegen/flow/ownership/ownership.h"

namespace pavo::codegen {

bool emitRehearsal(Primitive& primitive) {
  using flow::Rehearsal;
  const flow::Instruction& call = primitive.call;
  if (call.op != flow::Op::Rehearse) {
    return false;
  }
  DatumBuilder& ir = primitive.ir;
  const Datum collection = primitive.argumentAs(0, call.builtin->parameters[0].kinds.first());
  const Rehearsal rehearsal = *flow::rehearsalOf(call);
  if (call.canThrow && rehearsal != Rehearsal::HasKind) {
    llvm::Value* count = countItems(ir, collection);
    const Word unfit = rehearsal == Rehearsal::HasItem ? 0 : std::numeric_limits<Int>::max();
    llvm::Value* succeeds = rehearsal == Rehearsal::HasIndex
                                ? ir.CreateICmpULT(primitive.intArgument(1), count)
                                : ir.CreateICmpNE(count, ir.word(unfit));
    ir.expect(succeeds, primitive.errorPath());
  }
  return primitive.give(primitive.function.module.constants.datum(Value::nil()));
}

} // namespace pavo::codegen
