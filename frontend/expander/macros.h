// Replacing macro calls by their results.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// A form that is no macro call.
struct Expanded {
  Value form;
  Scope scope;                          // has entered the form
  const SpecialForm* special = nullptr; // what its first item names, if that is one
  bool hasFailed = false;
};

// Expands `form` itself as often as it takes, and none of its parts.
Expanded expandMacros(Value form, const Scope& scope);

} // namespace pavo::expander
