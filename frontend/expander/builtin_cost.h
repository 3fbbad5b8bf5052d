// What a call of a builtin costs a macro. One call can walk or fill any amount of memory, so it is
// charged beforehand, and refused if the budget does not cover it.
#pragma once

#include "runtime/builtins/builtin.h"

namespace pavo::expander {

// Stops counting somewhere past `available`.
Int stepsFor(const Builtin& builtin, std::span<const Value> arguments, Int available);

} // namespace pavo::expander
