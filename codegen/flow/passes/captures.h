// Which variables each function needs from the functions around it.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// Whether there is only ever one of it, so that it needs no capturing.
bool canBeGlobal(const Program& program, const Variable& variable);

// By function id, each list in a fixed order. It includes what the functions that it calls or
// makes need, and nothing that can be global.
std::vector<std::vector<Variable*>> findCaptures(const Program& program);

} // namespace pavo::flow
