// The operands of the commands that take both files and folders.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <vector>

namespace pavo::driver {

// A folder stands for the `.pavo` files in and below it, in order, and anything else for itself.
llvm::Expected<std::vector<std::string>> sourcesAt(const std::string& path);

} // namespace pavo::driver
