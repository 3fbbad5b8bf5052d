// Follows the unwind directives of a function's machine code, in the order of their addresses, to
// tell how large its frame is at each call.
#pragma once

#include <cstdint>
#include <vector>

namespace llvm {
class MachineFunction;
class MachineInstr;
class MCCFIInstruction;
} // namespace llvm

namespace pavo::codegen {

class FrameTracker {
public:
  explicit FrameTracker(const llvm::MachineFunction& function);

  void pass(const llvm::MachineInstr& instruction);

  // From the top of this frame to the top of a callee's; 0 if that is not a constant.
  std::int64_t frameBytes() const;
  // From the top of the frame.
  std::int64_t returnAddressOffset() const { return returnAddressOffset_; }

private:
  // The top of the frame, which DWARF calls its CFA, lies so far above what this register holds.
  struct Top {
    unsigned base = 0;
    std::int64_t offset = 0;
  };

  void apply(const llvm::MCCFIInstruction& directive);

  const llvm::MachineFunction& function_;
  unsigned returnAddress_; // its register
  std::int64_t returnAddressOffset_ = 0;
  Top top_;
  Top topOfCallee_;
  std::vector<Top> remembered_;
};

} // namespace pavo::codegen
