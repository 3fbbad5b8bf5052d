// The `import` and `export` forms.
#pragma once

#include "frontend/expander/special_forms.h"

namespace pavo::expander {

// Gives the form's environment with the module's exports added.
Environment importModule(const Form& form);

void declareExports(const Form& form);

// `scope` is that at the end of the file.
void resolveExports(const Scope& scope);

} // namespace pavo::expander
