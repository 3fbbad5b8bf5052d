// `--remarks`: the updates in loops that may copy, each with the use of the value that causes it.
#pragma once

#include "codegen/flow/graph.h"
#include "frontend/source/diagnostic.h"

namespace pavo::flow {

// At most one for each update, and none for the library's.
Diagnostics explainCopies(const Program& program, const Sources& sources);

} // namespace pavo::flow
