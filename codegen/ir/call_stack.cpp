// The stores are volatile, since a stack overflow reads the frames between any two instructions.
#include "codegen/ir/call_stack.h"

#include "runtime/system/call_stack.h"

namespace pavo::codegen {

llvm::Value* CallStackFrame::innermost() const {
  return module_.module.getOrInsertGlobal("pavo_call_stack", ir_.getPtrTy());
}

void CallStackFrame::setPlace(OriginId origin) {
  llvm::Value* slot = ir_.wordAt(frame_, offsetof(CallFrame, place) / sizeof(Word));
  ir_.CreateStore(module_.debugInfo.frameText(function_, origin), slot, true);
}

void CallStackFrame::enter() {
  if (!module_.debugInfo.covers(function_)) {
    return;
  }
  frame_ = ir_.CreateAlloca(llvm::ArrayType::get(ir_.getPtrTy(), sizeof(CallFrame) / sizeof(Word)));
  ir_.CreateStore(ir_.CreateLoad(ir_.getPtrTy(), innermost()), frame_, true);
  setPlace(function_.origin);
  ir_.CreateStore(frame_, innermost(), true);
}

void CallStackFrame::prepareFor(const flow::Instruction& instruction) {
  if (frame_ == nullptr) {
    return;
  }
  const bool isCallOfRuntime = instruction.op == flow::Op::Primitive && !instruction.isPure();
  if (instruction.op == flow::Op::Catch) {
    module_.runtime.call(ir_, "pavo_throw_is_caught", ir_.getVoidTy(), {});
  } else if (instruction.op == flow::Op::Throw && instruction.operands.size() > 1) {
    module_.runtime.call(ir_, "pavo_throw_resumes", ir_.getVoidTy(), {});
  } else if (instruction.origin != 0 &&
             (instruction.canThrow || instruction.isCall() || isCallOfRuntime)) {
    setPlace(instruction.origin);
  }
}

void CallStackFrame::leave() {
  if (frame_ != nullptr) {
    ir_.CreateStore(ir_.CreateLoad(ir_.getPtrTy(), frame_), innermost(), true);
  }
}

void CallStackFrame::leaveWith(const Datum& result) {
  if (frame_ != nullptr && function_.returnsThrows && result.rep == Rep::Tagged) {
    llvm::BasicBlock* thrown = ir_.newBlock("keep_frame");
    ir_.expect(ir_.hasBits(result.tag, tags::kThrown, 0), thrown);
    llvm::BasicBlock* rest = ir_.GetInsertBlock();
    const llvm::IRBuilderBase::InsertPointGuard resume(ir_);
    ir_.SetInsertPoint(thrown);
    module_.runtime.call(ir_, "pavo_throw_leaves", ir_.getVoidTy(), {frame_});
    ir_.CreateBr(rest);
  }
  leave();
}

} // namespace pavo::codegen
