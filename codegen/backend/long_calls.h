// Finds what may go on allocating for any length of time: a *long* call, or a loop that allocates.
// A dead pointer does real harm only while one of these runs, so only they pay for removing it.
#pragma once

#include <llvm/IR/Module.h>

namespace pavo::codegen {

// For a function of the runtime whose result is a scalar or was there before. What it allocates on
// the way does not count, as it is garbage at once or else bounded by what it was given.
void markAsReading(llvm::Function& function);

// Notes on each function of the whole program whether it allocates, and whether it is long.
void findLongFunctions(llvm::Module& program);

// Wipes the stack (runtime/memory/stack_wipe.h) before loops that allocate, and before known calls
// that are long but not recursive. Runs after the optimiser.
void wipeBeforeLongCalls(llvm::Module& module);

// A null `callee` is an unknown one.
bool isAllocatingCall(const llvm::Function* callee);
bool isLongCall(const llvm::Function* callee);

} // namespace pavo::codegen
