// From the core tree to a flow graph that is ready for code generation.
#pragma once

#include "codegen/flow/graph.h"
#include "codegen/flow/options.h"

namespace pavo::flow {

// The result has passed the verifier.
Program build(const core::Program& source, const Options& options);

struct PassInfo {
  std::string_view name;
  bool isOptional;
};

std::vector<PassInfo> allPasses();

} // namespace pavo::flow
