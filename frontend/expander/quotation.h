// Forms as data. At run time a quote gives the bare value; at compile time, a template.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// An equal value with no trace of the source.
Value stripOrigins(Value form, const Scope& scope);

// An equal value whose names remember what they mean in `scope`.
Value makeTemplate(Value form, const Scope& scope);

// A constant that is the one or the other, as fits.
core::Expr* quote(Value form, const Scope& scope);

// Makes a form of a value that was handed to `eval` or `expand`, as if it were written in `scope`,
// and appends its names to `names`. Each function, cell and opaque is sealed in an opaque, so that
// macros can move it about but not use it; `stripOrigins` takes it out again.
Value adoptForm(Value value, const Scope& scope, GcVector<Value>& names);

} // namespace pavo::expander
