// Runs a whole program without compiling it.
#pragma once

#include "frontend/evaluator/evaluator.h"

namespace pavo {

// Gives the last form's value, or what was thrown and not caught: see `isThrown`. The caller
// reports that, with the evaluator's activations, and flushes the output.
Value evaluate(const core::Program& program, evaluator::Evaluator& evaluator);

} // namespace pavo
