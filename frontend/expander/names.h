// Uses of names: what they refer to, and why not.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

core::Expr* expandName(Value name, const Scope& scope);

// Whether the variable that `name` resolved to exists where `scope` is. Reports it if not.
bool checkVariableUse(Value name, const Binding& binding, const Scope& scope);

// What an unbound name at the head of an application was probably meant to be.
enum class Guess : bool { Function, Macro };

Guess reportUnbound(Value name, const Scope& scope);

// After a form has failed, keeps quiet about the names that it may have been meant to define.
void doubtNamesIn(Forms forms, const Scope& scope);

// Tells the errors since `firstDiagnostic` about an unbound `name` that its definition follows.
void explainEarlierUses(const Binding& definition, std::size_t firstDiagnostic, bool isFunction,
                        Session& session);

} // namespace pavo::expander
