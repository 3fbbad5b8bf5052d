// Forms as data. At run time a quote gives the bare value; at compile time, a template.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// An equal value with no trace of the source.
Value stripOrigins(Value form, const Scope& scope);

// An equal value whose names remember what they mean in `scope`.
Value makeTemplate(Value form, const Scope& scope);

} // namespace pavo::expander
