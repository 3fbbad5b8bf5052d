// From the core tree to a flow graph that is ready for code generation.
#pragma once

#include "frontend/flow/graph.h"

#include <string>

namespace pavo::flow {

struct Options {
  bool optimise = true;
  bool isBigEndian = false;
  bool keepsFrames = false; // no named function is inlined, so that a debugger finds each
};

Program build(const core::Program& source, const Options& options);

std::string print(const Program& program);

} // namespace pavo::flow
