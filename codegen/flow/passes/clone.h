// Copies a function together with the functions inside it, for inlining and specialisation.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// `root` first, and then each function inside it that it refers to, directly or not.
// The search ends early once their instructions number more than `most`.
std::vector<Function*> familyOf(Function& root, std::size_t most = SIZE_MAX);

// Exact up to `most`.
std::size_t sizeOfFamily(Function& root, std::size_t most);

// What the copy's calls of the original itself should call.
enum class Recursion : std::uint8_t { Original, Copy };

Function& clone(Program& program, Function& root, Recursion recursion);

} // namespace pavo::flow
