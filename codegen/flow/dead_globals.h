// When each global can no longer be read, so that it need not keep its value alive.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// By the id of a part of the toplevel: the globals that no later part can reach a mention of.
std::vector<std::vector<const Variable*>> findDeadGlobals(const Program& program);

} // namespace pavo::flow
