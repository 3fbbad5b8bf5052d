// Where a form stands: everything that its expansion depends on. It is small, and copied to change.
#pragma once

#include "frontend/expander/environment.h"
#include "frontend/source/diagnostic.h"

namespace pavo::expander {

struct Session;

// What is left for an outermost macro call, and for everything in its result.
struct StepBudget {
  Int limit;
  Int steps;
  bool isPreludes;
  Value macroName;
  OriginId call;
};

struct Scope {
  Session* session = nullptr;
  Module* module = nullptr;
  Environment environment = {};
  StepBudget* budget = nullptr; // null outside macro calls
  OriginId origin = 0;          // of the nearest form that has one
  std::uint32_t nesting = 0;
  std::uint32_t stage = 0; // how many macro bodies enclose it
  bool isInTry = false;

  // Moves into `form`. False if that is past a limit, or expansion has ended for another reason.
  [[nodiscard]] bool enter(Value form);

  // False if that was more than the budget held.
  [[nodiscard]] bool charge(Int steps) const;

  OriginId placeOf(Value form) const;

  // Null if it is unbound.
  const Binding* resolve(Value name, bool isQuoted = false) const;

  // Binds `name` to a new Binding, which is Broken until the caller says otherwise.
  Binding& bind(Value name);
  Binding& bindVariable(Value name, bool isMutable = false, bool isToplevel = false);

  // Defined in session.h.
  template <DiagnosticKind TheKind, class... Arguments>
  Diagnostic& report(Value form, const Arguments&... arguments) const;

  // Stands in for an expression that has been reported, or that depends on one.
  core::Expr* failure() const;
};

} // namespace pavo::expander
