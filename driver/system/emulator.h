// Finds what runs a program for another machine on this one.
#pragma once

#include "codegen/link/memory_file.h"
#include "codegen/target/target.h"

#include <llvm/Support/Error.h>

#include <string>

namespace pavo::driver {

// The path of a command that takes the program, and then its arguments. Also sets the variables
// that it needs.
llvm::Expected<std::string> prepareEmulator(const codegen::Target& target);

// By which a program for `target` that we start can open the file, which it must inherit.
std::string pathForChild(const codegen::MemoryFile& file, const codegen::Target& target);

} // namespace pavo::driver
