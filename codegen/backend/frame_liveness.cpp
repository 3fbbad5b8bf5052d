// LLVM knows which registers are live, so the backward analysis here is for stack objects alone.
// Whatever it cannot be sure of counts as a read.
#include "codegen/backend/frame_liveness.h"

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/CodeGen/LiveRegUnits.h>
#include <llvm/CodeGen/MachineRegisterInfo.h>
#include <llvm/CodeGen/TargetInstrInfo.h>
#include <llvm/CodeGen/TargetLowering.h>
#include <llvm/CodeGen/TargetSubtargetInfo.h>

namespace pavo::codegen {
namespace {

std::optional<std::int64_t> bytesAccessed(const llvm::MachineInstr& instruction) {
  if (!instruction.hasOneMemOperand()) {
    return std::nullopt;
  }
  const llvm::LocationSize size = instruction.memoperands().front()->getSize();
  if (!size.hasValue() || size.isScalable()) {
    return std::nullopt;
  }
  return size.getValue().getFixedValue();
}

} // namespace

FrameLiveness::FrameLiveness(const llvm::MachineFunction& function)
    : function_(function), frame_(function.getFrameInfo()),
      firstIndex_(frame_.getObjectIndexBegin()), objectCount_(frame_.getNumObjects()) {
  findRegisters();
  findExposedObjects();
  solve();
}

void FrameLiveness::findRegisters() {
  const llvm::TargetSubtargetInfo& target = function_.getSubtarget();
  const llvm::TargetRegisterClass* words =
      target.getTargetLowering()->getRegClassFor(llvm::MVT::i64);
  const llvm::MachineRegisterInfo& usage = function_.getRegInfo();
  for (const llvm::MCPhysReg* saved = usage.getCalleeSavedRegs(); *saved != 0; ++saved) {
    if (words->contains(*saved) && !usage.isReserved(*saved) &&
        *saved != target.getRegisterInfo()->getRARegister()) {
      registers_.emplace_back(*saved);
    }
  }
}

void FrameLiveness::findExposedObjects() {
  exposed_.resize(holderCount());
  for (const llvm::MachineBasicBlock& block : function_) {
    for (const llvm::MachineInstr& instruction : block) {
      if (instruction.mayLoadOrStore() && !instruction.isInlineAsm()) {
        continue;
      }
      for (const llvm::MachineOperand& operand : instruction.operands()) {
        if (operand.isFI()) {
          exposed_.set(holderOf(operand.getIndex()));
        }
      }
    }
  }
  resultSlots_.resize(holderCount());
  for (int index = 0; index < frame_.getObjectIndexEnd(); ++index) {
    resultSlots_[holderOf(index)] = exposed_[holderOf(index)] &&
                                    !frame_.isSpillSlotObjectIndex(index) &&
                                    frame_.getObjectAllocation(index) == nullptr;
  }
  for (const auto& variable : function_.getInStackSlotVariableDbgInfo()) {
    exposed_.set(holderOf(variable.getStackSlot()));
  }
  // In a large frame, LLVM reaches several objects from the address of one.
  if (frame_.getUseLocalStackAllocationBlock()) {
    for (int index = 0; index < frame_.getObjectIndexEnd(); ++index) {
      if (frame_.isObjectPreAllocated(index)) {
        exposed_.set(holderOf(index));
      }
    }
  }
  if (exposed_.find_first_in(0, holderOf(0)) >= 0) {
    exposed_.set(0, holderOf(0));
  }
}

void FrameLiveness::solve() {
  liveIn_.assign(function_.getNumBlockIDs(), exposed_);
  const auto blocks = llvm::to_vector(llvm::post_order(&function_));
  for (bool grew = true; std::exchange(grew, false);) {
    for (const llvm::MachineBasicBlock* block : blocks) {
      llvm::BitVector live = objectsLiveAfter(*block);
      for (const llvm::MachineInstr& instruction : llvm::reverse(*block)) {
        stepBack(instruction, live);
      }
      grew |= live != liveIn_[block->getNumber()];
      liveIn_[block->getNumber()] = std::move(live);
    }
  }
}

llvm::BitVector FrameLiveness::objectsLiveAfter(const llvm::MachineBasicBlock& block) const {
  llvm::BitVector live = exposed_;
  for (const llvm::MachineBasicBlock* next : block.successors()) {
    live |= liveIn_[next->getNumber()];
  }
  return live;
}

void FrameLiveness::stepBack(const llvm::MachineInstr& instruction, llvm::BitVector& live) const {
  const auto readAllArguments = [&] { live.set(0, holderOf(0)); };
  if (instruction.isCall() && instruction.isReturn()) { // it may pass them on where they lie
    readAllArguments();
  }
  for (const llvm::MachineOperand& operand : instruction.operands()) {
    if (!operand.isFI()) {
      continue;
    }
    const int index = operand.getIndex();
    const std::optional<std::int64_t> bytes = bytesAccessed(instruction);
    const std::int64_t size = frame_.getObjectSize(index);
    int stored = 0;
    const bool overwrites =
        bytes == size &&
        function_.getSubtarget().getInstrInfo()->isStoreToStackSlot(instruction, stored) != 0 &&
        stored == index;
    live[holderOf(index)] = !overwrites || exposed_[holderOf(index)];
    if (index < 0 && (!bytes || *bytes > size)) { // LLVM merges the loads of neighbours
      readAllArguments();
    }
  }
}

void FrameLiveness::scan(
    const llvm::MachineBasicBlock& block,
    llvm::function_ref<void(const llvm::MachineInstr&, const llvm::BitVector&)> visit) const {
  llvm::BitVector live = objectsLiveAfter(block);
  llvm::LiveRegUnits units(*function_.getSubtarget().getRegisterInfo());
  units.addLiveOuts(block);
  for (const llvm::MachineInstr& instruction : llvm::reverse(block)) {
    if (instruction.isDebugInstr()) {
      continue;
    }
    stepBack(instruction, live);
    units.stepBackward(instruction);
    for (unsigned holder = objectCount_; holder < holderCount(); ++holder) {
      live[holder] = !units.available(registerOf(holder));
    }
    visit(instruction, live);
  }
}

void FrameLiveness::addWritten(const llvm::MachineInstr& instruction,
                               llvm::BitVector& holders) const {
  for (const llvm::MachineOperand& operand : instruction.operands()) {
    if (operand.isFI() && (instruction.mayStore() || resultSlots_[holderOf(operand.getIndex())])) {
      holders.set(holderOf(operand.getIndex()));
    } else if (operand.isReg() && operand.isDef()) {
      addRegister(operand.getReg(), holders);
    }
  }
}

void FrameLiveness::addMentioned(const llvm::MachineInstr& instruction,
                                 llvm::BitVector& holders) const {
  for (const llvm::MachineOperand& operand : instruction.operands()) {
    if (operand.isFI()) {
      holders.set(holderOf(operand.getIndex()));
    } else if (operand.isReg()) {
      addRegister(operand.getReg(), holders);
    }
  }
}

// A part of a register is too narrow for a pointer, and does not count.
void FrameLiveness::addRegister(llvm::Register named, llvm::BitVector& holders) const {
  if (const auto found = llvm::find(registers_, named.id()); found != registers_.end()) {
    holders.set(objectCount_ + (found - registers_.begin()));
  }
}

} // namespace pavo::codegen
