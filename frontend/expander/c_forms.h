// The special forms of the `extern` effect. Each becomes a call of a builtin that no program can
// name, whose first argument is a constant that holds what the form has said of C.
#pragma once

#include "frontend/expander/special_forms.h"

namespace pavo::expander {

// Each binds its name in `scope`. An `extern` gives the statement that makes its function; null
// after an error.
core::Expr* defineExtern(const Form& form, Scope& scope, bool isToplevel);
void defineStruct(const Form& form, Scope& scope);

void requestLibrary(const Form& form);

// As with `export`, the name is looked up at the end of the file. Each function is then handed to C
// right after the statement that defines it.
void declareExportToC(const Form& form);
void resolveExportsToC(const Scope& scope, GcVector<core::Expr*>& statements);

// If `callee` is an `extern` and the count of arguments is right, makes the call go straight to C.
// An error is then reported where the call is, as one of a builtin is.
void callCDirectly(core::Call& call, const Binding& callee);

} // namespace pavo::expander
