// Conditional compilation: `provide` and `compiler-cond`. Features go by spelling alone.
#pragma once

#include "frontend/expander/special_forms.h"

namespace pavo::expander {

void provideFeature(const Form& form);

// The form that a `compiler-cond` becomes, which is nil if no test holds. None after an error.
std::optional<Value> chooseByFeatures(const Form& form);

} // namespace pavo::expander
