// Decides where a machine function overwrites the dead words of its frame. A holder (see
// frame_liveness.h) is cleared if it is dead and may have been written since it was last cleared:
//
// - before a long call (see long_calls.h);
// - on the way into a loop that allocates;
// - at the end of a rare block in such a loop, if that block mentions it. What the other blocks
//   write, they soon overwrite.
//
// A new frame also *inherits* what earlier frames have left in its memory. All of that is cleared
// before such a loop. Before a call it is cleared only if it is little, as the caller's wipe has
// usually dealt with it. Code that is not optimised clears it on entry.
#pragma once

#include <llvm/CodeGen/MachineBlockFrequencyInfo.h>
#include <llvm/CodeGen/MachineLoopInfo.h>

namespace pavo::codegen {

struct Clearing {
  llvm::MachineInstr* marker = nullptr; // a placeholder, where the code is to go
  std::vector<llvm::MCRegister> registers;
  std::vector<int> objects;        // frame indices
  bool clearsGaps = false;         // the padding, and the room for the arguments of calls
  std::uint64_t argumentBytes = 0; // of a call that is being set up here
};

using ClearingPlan = std::vector<Clearing>;

// `frequencies` is null if the function is not optimised.
ClearingPlan planClearing(llvm::MachineFunction& function, const llvm::MachineLoopInfo& loops,
                          const llvm::MachineBlockFrequencyInfo* frequencies);

} // namespace pavo::codegen
