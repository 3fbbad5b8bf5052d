// What a call of a builtin costs a macro. One call can walk or fill any amount of memory, so it is
// charged beforehand, and refused if the budget does not cover it.
#pragma once

#include "runtime/builtins/builtin.h"

namespace pavo::expander {

// Stops counting somewhere past `available`.
Int stepsFor(const Builtin& builtin, std::span<const Value> arguments, Int available);

// What only the result tells: how far a search went, or that an error was built.
Int stepsAfter(const Builtin& builtin, std::span<const Value> arguments, Value result);

} // namespace pavo::expander
