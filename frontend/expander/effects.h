// Effects as capabilities. A module has one only if every import of it grants it, which is known
// only at the end. So uses are recorded as they are expanded, and checked then; meanwhile nothing
// can run one, since compile-time code has no effects.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// To name an effect, even in a `:grant`, is to use it.
void recordEffectUse(Value name, const Builtin& effect, const Scope& scope);

void checkEffectUses(Session& session);

} // namespace pavo::expander
