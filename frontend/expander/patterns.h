// From a form to a pattern of the core tree, whose names are bound from left to right.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

class PatternExpander {
public:
  // Adds the names of every pattern that it expands to `scope`.
  explicit PatternExpander(Scope& scope, bool isToplevel = false)
      : scope_(scope), isToplevel_(isToplevel) {}

  core::Pattern* expand(Value form);

  // The items of an array pattern, which may end in `& rest`.
  core::SequencePattern* expandSequence(Kind kind, Forms items);

  core::BinderPattern* bind(Value name, bool isMutable);

  const GcVector<Binding*>& bindings() const { return bindings_; }

private:
  core::Pattern* expandEntered(Value form);
  core::Pattern* expandApplication(Value form);
  core::Pattern* expandMap(Value form);
  core::Pattern* expandGuard(Value inner, Value test);
  core::BinderPattern* expandBinder(Value form);
  core::Pattern* literal(Value form);
  core::BinderPattern* reject(Value form, std::string_view why, std::string hint = {});

  Scope& scope_;
  bool isToplevel_;
  GcVector<Binding*> bindings_;
};

// A name or `(:mut name)`.
bool isBinder(Value form);

} // namespace pavo::expander
