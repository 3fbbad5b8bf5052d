#include "frontend/expander/patterns.h"

#include "frontend/core/build.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/features.h"
#include "frontend/expander/names.h"
#include "frontend/expander/quotation.h"
#include "frontend/expander/session.h"
#include "frontend/expander/special_forms.h"
#include "runtime/collections/sequence.h"

namespace pavo::expander {

bool isBinder(Value form) {
  return isName(form) ||
         (isKeyword(headOf(form), "mut") && countOf(form) == 2 && isName(seq::get(form, 1)));
}

core::Pattern* PatternExpander::expand(Value form) {
  const OriginId outerOrigin = scope_.origin;
  core::Pattern* pattern = scope_.enter(form) ? expandEntered(form) : core::makeBinder(0);
  scope_.origin = outerOrigin;
  --scope_.nesting;
  return pattern;
}

core::Pattern* PatternExpander::expandEntered(Value form) {
  switch (form.kind()) {
  case Kind::Identifier:
  case Kind::Symbol:
    return expandBinder(form);
  case Kind::Array:
    return expandSequence(Kind::Array, itemsOf(form));
  case Kind::Application:
    return expandApplication(form);
  case Kind::Map:
    return expandMap(form);
  case Kind::Function:
    return reject(form, "a function cannot be one");
  default:
    return literal(form);
  }
}

core::SequencePattern* PatternExpander::expandSequence(Kind kind, Forms items) {
  auto* sequence = core::make<core::SequencePattern>(scope_.origin);
  sequence->sequenceKind = kind;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (!isIdentifier(items[index], "&")) {
      sequence->items.push_back(expand(items[index]));
    } else if (index + 2 == items.size()) {
      sequence->rest = expand(items[++index]);
    } else {
      reject(items[index], "`&` must be followed by exactly one pattern, for the rest");
    }
  }
  return sequence;
}

core::Pattern* PatternExpander::expandApplication(Value form) {
  const GcVector<Value> items = itemsOf(form);
  const Value head = headOf(form);
  if (isIdentifier(head, "sf-quote") && items.size() == 2) {
    return literal(items[1]);
  }
  if (isKeyword(head, "mut")) {
    return expandBinder(form);
  }
  if (isKeyword(head, "app")) {
    return expandSequence(Kind::Application, Forms(items).subspan(1));
  }
  if (isKeyword(head, "guard")) {
    return items.size() == 3 ? expandGuard(items[1], items[2])
                             : reject(form, "expected (:guard pattern test)");
  }
  if (isKeyword(head, "named")) {
    if (items.size() != 3) {
      return reject(form, "expected (:named binder pattern)");
    }
    core::BinderPattern* binder = expandBinder(items[1]);
    binder->inner = expand(items[2]);
    return binder;
  }
  const Binding* binding = isName(head) ? scope_.resolve(head) : nullptr;
  if (binding && binding->special && binding->special->id == FormId::CompilerCond) {
    const std::optional<Value> chosen = chooseByFeatures(Form(*binding->special, form, scope_));
    return chosen ? expand(*chosen) : core::makeBinder(scope_.origin);
  }
  return reject(form, "an application must start with :app, :guard, :mut or :named",
                "match an array with [a b], an application with (:app a b), and a form with $form");
}

core::Pattern* PatternExpander::expandMap(Value form) {
  auto* map = core::make<core::MapPattern>(scope_.origin);
  const GcVector<Value> items = itemsOf(form);
  for (std::size_t index = 0; index < items.size(); index += 2) {
    const Value key = stripOrigins(items[index], scope_);
    map->entries.emplace_back(key, expand(items[index + 1]));
  }
  return map;
}

core::Pattern* PatternExpander::expandGuard(Value inner, Value test) {
  auto* guard = core::make<core::GuardPattern>(scope_.origin);
  guard->inner = expand(inner);
  guard->test = expandExpression(test, scope_);
  return guard;
}

core::BinderPattern* PatternExpander::expandBinder(Value form) {
  if (!isBinder(form)) {
    return reject(form, "expected a name or (:mut name)");
  }
  return isName(form) ? bind(form, false) : bind(seq::get(form, 1), true);
}

core::BinderPattern* PatternExpander::bind(Value name, bool isMutable) {
  if (isIdentifier(name, "&")) {
    return reject(name, "`&` belongs before the last item of an array pattern");
  }
  if (isIdentifier(name, "_")) {
    return core::makeBinder(scope_.placeOf(name));
  }
  Binding& binding = scope_.bindVariable(name, isMutable, isToplevel_);
  bindings_.push_back(&binding);
  return core::makeBinder(binding.origin, binding.variable);
}

core::Pattern* PatternExpander::literal(Value form) {
  auto* pattern = core::make<core::LiteralPattern>(scope_.origin);
  pattern->value = stripOrigins(form, scope_);
  return pattern;
}

core::BinderPattern* PatternExpander::reject(Value form, std::string_view why, std::string hint) {
  scope_.report<DiagnosticKind::BadPattern>(form, why).withHint(std::move(hint));
  doubtNamesIn({&form, 1}, scope_);
  return core::makeBinder(scope_.origin);
}

} // namespace pavo::expander
