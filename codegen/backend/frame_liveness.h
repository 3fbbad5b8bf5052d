// Which parts of a machine function's frame may still be read, after register allocation. A
// *holder* is whatever keeps a word during a call: a stack object, which may be an argument that
// came on the stack, or a callee-saved register. Holders are numbered in that order.
#pragma once

#include <llvm/ADT/BitVector.h>
#include <llvm/CodeGen/MachineFrameInfo.h>
#include <llvm/CodeGen/MachineFunction.h>

namespace pavo::codegen {

class FrameLiveness {
public:
  // Before the frame is laid out, while instructions still name its objects.
  explicit FrameLiveness(const llvm::MachineFunction& function);

  unsigned holderCount() const { return objectCount_ + registers_.size(); }
  unsigned objectCount() const { return objectCount_; }
  unsigned holderOf(int frameIndex) const { return frameIndex - firstIndex_; }
  int frameIndexOf(unsigned holder) const { return static_cast<int>(holder) + firstIndex_; }
  llvm::MCRegister registerOf(unsigned holder) const { return registers_[holder - objectCount_]; }

  // Calls `visit` from the last instruction to the first, with the holders that are live before it.
  void
  scan(const llvm::MachineBasicBlock& block,
       llvm::function_ref<void(const llvm::MachineInstr&, const llvm::BitVector&)> visit) const;

  // Where calls put the results that do not fit registers. These count as live, since their address
  // is taken, but each is read before the next call or loop.
  const llvm::BitVector& resultSlots() const { return resultSlots_; }

  void addWritten(const llvm::MachineInstr& instruction, llvm::BitVector& holders) const;
  void addMentioned(const llvm::MachineInstr& instruction, llvm::BitVector& holders) const;

private:
  void findRegisters();
  void findExposedObjects();
  void solve();
  llvm::BitVector objectsLiveAfter(const llvm::MachineBasicBlock& block) const;
  void stepBack(const llvm::MachineInstr& instruction, llvm::BitVector& live) const;
  void addRegister(llvm::Register named, llvm::BitVector& holders) const;

  const llvm::MachineFunction& function_;
  const llvm::MachineFrameInfo& frame_;
  int firstIndex_;
  unsigned objectCount_;
  std::vector<llvm::MCRegister> registers_;
  llvm::BitVector exposed_; // objects whose address is taken, and so are always live
  llvm::BitVector resultSlots_;
  std::vector<llvm::BitVector> liveIn_; // objects only, by the block's number
};

} // namespace pavo::codegen
