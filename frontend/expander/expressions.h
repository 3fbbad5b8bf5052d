// From a form to an expression of the core tree. Each of these reports what is wrong and goes on,
// so none gives null.
#pragma once

#include "frontend/expander/macros.h"

namespace pavo::expander {

core::Expr* expandExpression(Value form, const Scope& scope);
GcVector<core::Expr*> expandExpressions(Forms forms, const Scope& scope);

// For a form whose macros are gone already.
core::Expr* expandExpression(const Expanded& expanded);

} // namespace pavo::expander
