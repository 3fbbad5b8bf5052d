#include "codegen/ir/foreign/call.h"
#include "codegen/ir/function_emitter.h"

namespace pavo::codegen {

llvm::CallInst* FunctionEmitter::callUnknown(const flow::Instruction& call) {
  const auto operands = readAll(call.operands);
  const Datum callee = ir.box(operands[0]);
  const flow::Type& type = typeOf(call.operands[0]);
  // A builtin or a wrong count throws from the callee, which may be too late to say where.
  module.runtime.setSite(ir, site(call.origin));
  if (!type.is(Kind::Function)) {
    llvm::BasicBlock* notCallable = ir.newBlock("not_callable");
    ir.expect(ir.hasKind(callee, Kind::Function), notCallable);
    const llvm::IRBuilderBase::InsertPointGuard resume(ir);
    ir.SetInsertPoint(notCallable);
    raise(module.runtime.callForValue(ir, "pavo_type_error",
                                      {callee.tag, callee.payload, ir.word(Word(Kind::Function))}),
          nullptr);
  }
  llvm::Value* entry = type.function != nullptr ? module.entry(*type.function) : nullptr;
  return callClosure(module, ir, ir.pointer(callee), entry, llvm::ArrayRef(operands).drop_front());
}

void FunctionEmitter::disownLendersIfQuoted(llvm::Value* quotesBefore) {
  llvm::BasicBlock* quoted = ir.newBlock("quoted");
  ir.expect(ir.CreateICmpEQ(module.runtime.quotedLoans(ir), quotesBefore), quoted);
  llvm::BasicBlock* after = ir.GetInsertBlock();
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(quoted);
  disownLenders();
  ir.CreateBr(after);
}

void FunctionEmitter::emitCall(const flow::Instruction& call) {
  if (const std::optional<foreign::Declaration> inC = call.calleeInC()) {
    const auto arguments = std::span(call.operands).subspan(2);
    return define(*call.result,
                  emitCallOfC(*this, *inC, arguments, readAll(arguments), call.origin));
  }
  const flow::Function* callee = call.function;
  const bool isTail = call.op == flow::Op::TailCall;
  const unsigned cycle = callee != nullptr ? callee->tailCycle : module.program.unknownTailCycle;
  const bool leavesFrame = isTail && cycle != 0 && cycle == function_.tailCycle;
  llvm::Value* quotesBefore = nullptr;
  if (leavesFrame) {
    disownLenders(); // there is no afterwards
  } else if (!call.lenders.empty()) {
    quotesBefore = module.runtime.quotedLoans(ir);
  }
  llvm::CallInst* emitted =
      callee != nullptr
          ? callDirect(module, ir, *callee, withBoxes(readAll(call.operands), *callee))
          : callUnknown(call);
  if (leavesFrame) {
    return returnByTailCall(ir, emitted);
  }
  const Results results =
      callee != nullptr ? resultsOfDirect(ir, *callee, emitted) : Results{ir.fromPair(emitted)};
  if (callee != nullptr && callee->isToplevel) {
    for (const flow::Variable* global : module.globalsDeadAfter(*callee)) {
      if (const Location place = module.global(*global); place.rep == Rep::Tagged) {
        ir.store(ir.word(0), place.payload, Memory::Variables);
      }
    }
  }
  if (quotesBefore != nullptr) {
    disownLendersIfQuoted(quotesBefore);
  }
  if (call.canThrow && (callee == nullptr || callee->returnsThrows)) {
    relayIfThrown(results[0]);
  }
  if (isTail) {
    emitReturn(results);
  } else if (call.result->isBundle()) {
    bundles_[call.result] = results;
  } else {
    define(*call.result, results[0]);
  }
}

} // namespace pavo::codegen
