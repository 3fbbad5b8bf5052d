#include "codegen/backend/frame_tracker.h"

#include <llvm/CodeGen/MachineFrameInfo.h>
#include <llvm/CodeGen/MachineFunction.h>
#include <llvm/CodeGen/TargetRegisterInfo.h>
#include <llvm/CodeGen/TargetSubtargetInfo.h>
#include <llvm/MC/MCAsmInfo.h>
#include <llvm/MC/MCContext.h>
#include <llvm/MC/MCRegisterInfo.h>

namespace pavo::codegen {

FrameTracker::FrameTracker(const llvm::MachineFunction& function) : function_(function) {
  const llvm::MCContext& context = function.getContext();
  const llvm::MCRegisterInfo& registers = *context.getRegisterInfo();
  returnAddress_ = registers.getDwarfRegNum(registers.getRARegister(), true);
  for (const llvm::MCCFIInstruction& directive : context.getAsmInfo()->getInitialFrameState()) {
    apply(directive);
  }
  // A callee starts like this too, but on some targets only after the call has pushed an address.
  topOfCallee_ = {top_.base, top_.offset + returnAddressOffset_};
  // Windows has no such directives, but there the stack pointer stays put after the prologue.
  if (context.getAsmInfo()->usesWindowsCFI()) {
    const llvm::MachineFrameInfo& frame = function.getFrameInfo();
    const bool varies = frame.hasVarSizedObjects() ||
                        function.getSubtarget().getRegisterInfo()->hasStackRealignment(function);
    top_.offset += static_cast<std::int64_t>(frame.getStackSize());
    returnAddressOffset_ = varies ? 0 : returnAddressOffset_;
  }
}

void FrameTracker::pass(const llvm::MachineInstr& instruction) {
  if (instruction.isCFIInstruction()) {
    apply(function_.getFrameInstructions()[instruction.getOperand(0).getCFIIndex()]);
  }
}

std::int64_t FrameTracker::frameBytes() const {
  const bool isKnown = top_.base == topOfCallee_.base && returnAddressOffset_ != 0;
  return isKnown ? top_.offset - topOfCallee_.offset : 0;
}

void FrameTracker::apply(const llvm::MCCFIInstruction& directive) {
  using Directive = llvm::MCCFIInstruction;
  switch (directive.getOperation()) {
  case Directive::OpDefCfa:
    top_ = {directive.getRegister(), directive.getOffset()};
    break;
  case Directive::OpDefCfaRegister:
    top_.base = directive.getRegister();
    break;
  case Directive::OpDefCfaOffset:
    top_.offset = directive.getOffset();
    break;
  case Directive::OpAdjustCfaOffset:
    top_.offset += directive.getOffset();
    break;
  case Directive::OpRememberState:
    remembered_.push_back(top_);
    break;
  case Directive::OpRestoreState:
    top_ = remembered_.back();
    remembered_.pop_back();
    break;
  case Directive::OpOffset:
    if (directive.getRegister() == returnAddress_) {
      returnAddressOffset_ = directive.getOffset();
    }
    break;
  default:
    break;
  }
}

} // namespace pavo::codegen
