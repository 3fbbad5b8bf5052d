// A throw is a branch: to a handler of this function, to a return of the thrown value, or, if no
// caller can catch it, to the report. Its place goes in `pavo_site`, on the cold path, and
// each call that it comes out of is added to its trail (runtime/abi/throw_trail.h).
#include "codegen/ir/function_emitter.h"

namespace pavo::codegen {
namespace {

void addIncoming(llvm::BasicBlock* landing, llvm::ArrayRef<llvm::Value*> words,
                 llvm::BasicBlock* from) {
  for (auto [phi, word] : llvm::zip(landing->phis(), words)) {
    phi.addIncoming(word, from);
  }
}

Datum thrownAt(llvm::BasicBlock* landing) {
  return Datum::tagged(&landing->front(), landing->front().getNextNode());
}

} // namespace

FunctionEmitter::Landing* FunctionEmitter::newLanding(const llvm::Twine& name, unsigned words) {
  Landing* landing = ir.newBlock(name);
  for (unsigned index = 0; index < words; ++index) {
    llvm::PHINode::Create(ir.getInt64Ty(), 2, "", landing);
  }
  return landing;
}

FunctionEmitter::Landing* FunctionEmitter::throwTarget() {
  if (block_->handler != nullptr) {
    return blocks_[block_->handler->index];
  }
  // Code that several throws share could not have the line of each.
  if (exit_ == nullptr || module.options.debugInfo) {
    exit_ = newLanding("throw", 2);
    const llvm::IRBuilderBase::InsertPointGuard resume(ir);
    ir.SetInsertPoint(exit_);
    if (function_.runsUnderTry) {
      emitReturn(thrownAt(exit_));
    } else {
      module.runtime.reportUncaught(ir, thrownAt(exit_));
    }
  }
  return exit_;
}

void FunctionEmitter::disownLenders() {
  for (const flow::Variable* lender : instruction_->lenders) {
    disown(*lender);
  }
}

void FunctionEmitter::raise(const Datum& thrown, llvm::Value* site) {
  if (site != nullptr) {
    module.runtime.setSite(ir, site);
  }
  if (!instruction_->isCall()) {
    disownLenders();
  }
  Landing* target = throwTarget();
  addIncoming(target, {thrown.tag, thrown.payload}, ir.GetInsertBlock());
  ir.CreateBr(target);
}

void FunctionEmitter::raiseIfThrown(const Datum& result, llvm::Value* site) {
  llvm::BasicBlock* thrown = ir.newBlock("thrown");
  ir.expect(ir.hasBits(result.tag, tags::kThrown, 0), thrown);
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(thrown);
  raise(result, site);
}

void FunctionEmitter::relayIfThrown(const Datum& result) {
  llvm::BasicBlock* thrown = ir.newBlock("thrown");
  ir.expect(ir.hasBits(result.tag, tags::kThrown, 0), thrown);
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(thrown);
  relay(result);
}

// The value passes through the relay, so that the function needs no register to keep it in.
void FunctionEmitter::relay(const Datum& thrown) {
  const Datum relayed = module.runtime.callForValue(
      ir, "pavo_relay_error", {thrown.tag, thrown.payload, site(instruction_->origin)});
  raise(Datum::tagged(ir.CreateOr(relayed.tag, tags::kThrown), relayed.payload), nullptr);
}

void FunctionEmitter::expectNoOverflow(llvm::Value* fits, llvm::Value* site) {
  // A block of its own keeps the site out of the hot path, where a phi would want it in a register.
  if (leavesReportToHelpers() && !isLean()) {
    llvm::BasicBlock* report = ir.newBlock("overflow");
    ir.expect(fits, report);
    const llvm::IRBuilderBase::InsertPointGuard resume(ir);
    ir.SetInsertPoint(report);
    return module.runtime.callFatal(ir, "pavo_uncaught_overflow", site);
  }
  Landing* overflow = overflows_.lookup(block_->handler);
  if (overflow == nullptr || module.options.debugInfo) {
    overflow = overflows_[block_->handler] = newLanding("overflow", 1);
    const llvm::IRBuilderBase::InsertPointGuard resume(ir);
    ir.SetInsertPoint(overflow);
    raise(module.runtime.callForValue(ir, "pavo_overflow_error", {&overflow->front()}), nullptr);
  }
  addIncoming(overflow, {site}, ir.GetInsertBlock());
  ir.expect(fits, overflow);
}

void FunctionEmitter::emitThrow(const flow::Instruction& instruction) {
  const Datum value = ir.box(read(instruction.operands[0]));
  llvm::Value* site = instruction.operands.size() > 1
                          ? ir.convert(read(instruction.operands[1]), Rep::Int).payload
                          : sites_.addressOf(instruction.origin);
  RuntimeCalls& runtime = module.runtime;
  if (instruction.op == flow::Op::ThrowNoMatch) {
    raise(runtime.callForValue(ir, "pavo_match_error", {value.tag, value.payload}), site);
  } else if (instruction.op == flow::Op::ThrowType) {
    const flow::ValueType* type = instruction.valueType;
    llvm::Value* expected = ir.word(type ? type->number : Word(instruction.kinds.first()));
    const char* maker = type != nullptr ? "pavo_numbered_type_error" : "pavo_type_error";
    raise(runtime.callForValue(ir, maker, {value.tag, value.payload, expected}), site);
  } else {
    raise(Datum::tagged(ir.CreateOr(value.tag, tags::kThrown), value.payload), site);
  }
}

Datum FunctionEmitter::caught() {
  const Datum thrown = thrownAt(blocks_[block_->index]);
  return Datum::tagged(ir.without(thrown.tag, tags::kThrown), thrown.payload);
}

} // namespace pavo::codegen
