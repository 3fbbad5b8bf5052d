// Splits a program's module into *parts*, which are optimised and compiled apart.
//
// The split depends on the module alone, so the executable does not depend on how many threads
// compile it. An edit of one function leaves the bitcode of most parts as it was, which is what
// lets a cache find them: no name or number in a part counts things throughout the program.
#pragma once

#include <llvm/IR/Module.h>

#include <string>
#include <vector>

namespace pavo::codegen {

struct Part {
  std::string bitcode;
  std::size_t size = 0; // in instructions
  bool isOptimised = false;
};

// Changes the names and linkage of what several parts use.
std::vector<Part> splitIntoParts(llvm::Module& module);

} // namespace pavo::codegen
