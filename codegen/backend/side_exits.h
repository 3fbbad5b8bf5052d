// A slow path that rejoins its fast path hides from LLVM what the guards had shown, and its call
// forbids keeping anything in a register. So hot code is emitted twice. In the first copy every
// slow path is a side exit into the second, which finishes that round of the loop and starts the
// first again. The first copy is then free of calls and merges: repeated guards fold, invariant
// ones leave the loop, and what remains is close to what C++ would give.
#pragma once

#include <llvm/IR/Module.h>

namespace pavo::codegen {

// Marks the block as the start of a rare path that goes on to rejoin a fast one.
void markSlowPath(llvm::BasicBlock& block);

// Does this for the code that gains most, within a budget that bounds the cost in compile time.
void makeSideExits(llvm::Module& module);

} // namespace pavo::codegen
