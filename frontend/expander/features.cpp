#include "frontend/expander/features.h"

#include "frontend/expander/session.h"
#include "runtime/collections/branch.h"

#include <algorithm>

namespace pavo::expander {
namespace {

bool hasFeature(Value name, const Scope& scope) {
  const std::vector<std::string>& given = scope.session->options.features;
  return scope.module->features.contains(nameOf(name)) ||
         std::ranges::find(given, spell(name)) != given.end();
}

// Looks at every operand, so that a slip shows whichever features are set.
std::optional<bool> holds(Value test, const Form& form, Scope scope) {
  if (!scope.enter(test)) {
    return std::nullopt;
  }
  const Value head = headOf(test);
  const bool isAnd = isIdentifier(head, "and");
  if (isAnd || isIdentifier(head, "or")) {
    const GcVector<Value> items = itemsOf(test);
    bool result = isAnd;
    for (const Value operand : Forms(items).subspan(1)) {
      const std::optional<bool> part = holds(operand, form, scope);
      if (!part) {
        return std::nullopt;
      }
      result = isAnd ? result && *part : result || *part;
    }
    return result;
  }
  if (isIdentifier(head, "not") && countOf(test) == 2) {
    const std::optional<bool> part = holds(itemsOf(test)[1], form, scope);
    return part ? std::optional(!*part) : std::nullopt;
  }
  if (isIdentifier(head, "feature?") && countOf(test) == 2) {
    const Value name = itemsOf(test)[1];
    return form.expect(name, Kind::Identifier, "a feature's name")
               ? std::optional(hasFeature(name, scope))
               : std::nullopt;
  }
  form.reject(test, "a test is (feature? name), (and test...), (or test...) or (not test)");
  return std::nullopt;
}

} // namespace

void provideFeature(const Form& form) {
  if (!form.expect(form[0], Kind::Identifier, "a feature's name")) {
    return;
  }
  const Scope& scope = form.scope;
  const auto [first, isNew] = scope.module->features.emplace(nameOf(form[0]), scope.origin);
  if (!isNew) {
    Diagnostic& warning = scope.report<DiagnosticKind::RepeatedFeature>(form[0], spell(form[0]));
    scope.session->addNote(warning, first->second, "it is first provided here");
  }
}

std::optional<Value> chooseByFeatures(const Form& form) {
  std::optional<Value> chosen;
  for (const Value clause : form.from(0)) {
    if (!clause.is(Kind::Application) || countOf(clause) != 2) {
      form.reject(clause, "a clause is a test and one form");
      return std::nullopt;
    }
    const Value test = headOf(clause);
    const std::optional<bool> isTrue =
        isKeyword(test, "otherwise") ? true : holds(test, form, form.scope);
    if (!isTrue) {
      return std::nullopt;
    }
    if (*isTrue && !chosen) {
      chosen = itemsOf(clause)[1];
    }
  }
  return chosen.value_or(Value::nil());
}

} // namespace pavo::expander
