// Which variables each function needs from the functions around it.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// By function id, each list in a fixed order. It includes what the functions that it calls or
// makes need, and nothing that can be global.
std::vector<std::vector<Variable*>> findCaptures(const Program& program);

// By variable id: whether a function other than its owner mentions it.
std::vector<bool> findCapturedVariables(const Program& program);

// These functions, and all that they call or make, directly or not.
std::vector<Function*> withAllMentioned(const Program& program, std::span<Function* const> roots);

// Makes these functions use globals in place of the variables that the toplevel defines only once.
// No pass looks through a global for another variable, so they never come to capture one instead.
void useGlobals(Program& program, std::span<Function* const> functions);

} // namespace pavo::flow
