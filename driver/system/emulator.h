// Finds what runs a program for another machine on this one.
#pragma once

#include "codegen/target/target.h"

#include <llvm/Support/Error.h>

#include <string>

namespace pavo::driver {

// The path of a command that takes the program, and then its arguments.
llvm::Expected<std::string> findEmulator(const codegen::Target& target);

} // namespace pavo::driver
