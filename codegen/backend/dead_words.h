// The collector takes every word on the stack and in a callee-saved register for a pointer, whether
// or not the program will read it again. One dead word that points at the head of a lazy stream
// keeps all of the stream. So compiled code overwrites such words, where clearing_plan.h says.
//
// Only the register allocator knows where they are, so this takes two passes over machine code. One
// plans while instructions still name stack objects; the other writes once those have addresses.
#pragma once

#include "codegen/target/target.h"

#include <llvm/CodeGen/TargetPassConfig.h>

namespace pavo::codegen {

void addDeadWordPasses(llvm::TargetPassConfig& passes, const Target& target);

} // namespace pavo::codegen
