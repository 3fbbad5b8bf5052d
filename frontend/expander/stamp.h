// Makes a macro's result fit to expand. Whatever came from its operands has an origin and is left
// alone, so the cost is that of the new parts: they are checked, placed at the call, and marked.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// `scope` has entered the call. None after an error.
std::optional<Value> stampResult(Value result, std::uint32_t expansion, const Scope& scope);

} // namespace pavo::expander
