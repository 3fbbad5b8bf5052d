// Warnings about calls that are sure to throw. Inside `try` that may be the point, and a macro may
// well make a call that can never be reached, so neither gets one.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// `head` is the form that the callee came from.
void warnIfCallMustThrow(const core::Call& call, Value head, const Scope& scope);

void warnOfEmptyCall(const Scope& scope);

} // namespace pavo::expander
