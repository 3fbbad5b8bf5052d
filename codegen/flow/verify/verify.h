// Checks that a flow graph keeps the rules that the passes and code generation rely on.
#pragma once

#include "codegen/flow/graph.h"
#include "codegen/flow/invariants.h"

#include <string>

namespace pavo::flow {

// The first fault, with its function and instruction, or nothing.
std::optional<std::string> verify(const Program& program, Invariants holding);

// A hash of the code, without what analyses record in it.
std::size_t fingerprint(const Program& program);

} // namespace pavo::flow
