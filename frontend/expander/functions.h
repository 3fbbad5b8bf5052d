// Functions: the parts that `fn`, `letfn`, `defn` and `defmacro` share.
#pragma once

#include "frontend/expander/special_forms.h"

namespace pavo::expander {

// A function as it is written.
struct FunctionSyntax {
  Value name = {}; // nil if it has none
  Value doc = {};
  Value parameters = {};
  GcVector<Value> body = {};
  bool isLoop = false;
};

// `name "doc"? [parameter...] body...`, which are the given `parts` of `form`.
std::optional<FunctionSyntax> parseNamedFunction(const Form& form, Forms parts);

core::Lambda* expandLambda(const FunctionSyntax& function, Scope scope);

Binding& bindFunction(const FunctionSyntax& function, Scope& scope, bool isToplevel = false);

void reportDuplicateFunction(Value name, const Binding& first, const Scope& scope);

} // namespace pavo::expander
