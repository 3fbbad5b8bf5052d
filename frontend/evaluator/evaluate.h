// Runs a whole program without compiling it.
#pragma once

#include "frontend/core/tree.h"

namespace pavo {

struct Outcome {
  Value value;              // the last form's, or what was thrown and not caught: see `isThrown`
  OriginId origin = 0;      // where it was thrown
  OriginId libraryCall = 0; // the latest call that entered the standard library
};

// The caller reports an uncaught throw, and flushes the output.
Outcome evaluate(const core::Program& program);

} // namespace pavo
