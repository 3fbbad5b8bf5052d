// Depfiles, in the syntax that make, ninja and CMake share.
#pragma once

#include <llvm/Support/Error.h>

#include <span>
#include <string>

namespace pavo::driver {

// `inputs` starts with the entry file. Fails for a path that the syntax cannot spell.
llvm::Expected<std::string> formatDepfile(const std::string& output,
                                          std::span<const std::string> inputs);

} // namespace pavo::driver
