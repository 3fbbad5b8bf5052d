// From the core tree to a flow graph that is ready for code generation.
#pragma once

#include "codegen/flow/graph.h"
#include "frontend/source/sources.h"

#include <string>

namespace pavo::flow {

struct Options {
  bool optimise = true;
  bool isBigEndian = false;
  // Set for `-g`. Variables are then described, and no named function is inlined.
  const Sources* debugSources = nullptr;
};

Program build(const core::Program& source, const Options& options);

std::string print(const Program& program);

} // namespace pavo::flow
