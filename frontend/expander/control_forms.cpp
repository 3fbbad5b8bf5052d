// The special forms that sequence, choose, assign, throw and iterate.
#include "frontend/core/build.h"
#include "frontend/expander/body.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/names.h"
#include "frontend/expander/patterns.h"
#include "frontend/expander/session.h"
#include "frontend/expander/special_forms.h"
#include "runtime/collections/sequence.h"

#include <algorithm>

namespace pavo::expander {
namespace {

core::If* expandBranch(Value test, Value then, const Scope& scope) {
  auto* branch = core::make<core::If>(scope.origin);
  const bool isLikely = isKeyword(headOf(test), "likely");
  if ((isLikely || isKeyword(headOf(test), "unlikely")) && countOf(test) == 2) {
    branch->likelihood = isLikely ? core::Likelihood::Likely : core::Likelihood::Unlikely;
    test = seq::get(test, 1);
  }
  branch->test = expandExpression(test, scope);
  branch->then = expandExpression(then, scope);
  return branch;
}

// Patterns and branches alternate. An odd form at the end is left to the caller.
GcVector<core::Arm> expandArms(Forms forms, const Scope& outer) {
  GcVector<core::Arm> arms;
  for (std::size_t index = 0; index + 1 < forms.size(); index += 2) {
    Scope scope = outer;
    core::Pattern* pattern = PatternExpander(scope).expand(forms[index]);
    arms.push_back({pattern, expandExpression(forms[index + 1], scope)});
  }
  return arms;
}

bool checkPairs(const Form& form, std::string_view why) {
  if (form.size() % 2 == 0) {
    form.reject(form[form.size() - 1], why);
    return false;
  }
  return true;
}

void reportImmutable(Value name, const Binding& binding, const Scope& scope) {
  Diagnostic& error =
      scope.report<DiagnosticKind::Immutable>(name, spell(name), binding.describe());
  if (binding.role == Binding::Role::Variable && binding.module == scope.module) {
    error.withHint(
        fmt::format("bind it with `:mut {0}` after `def` or `let`, or as (:mut {0}) in a "
                    "pattern",
                    spell(name)));
  }
  scope.session->addNote(error, binding.origin, "it is bound here");
}

// In `(for [x xs] (f x))` the body is taken for the collection, where `x` is unbound. And in
// `(for [x (f)] ...)` the collection is no pattern. Both are among the errors from `first` on.
void explainBindingList(const Form& form, std::size_t first) {
  if (!form[0].is(Kind::Array) || countOf(form[0]) == 0 || countOf(form[0]) % 2 != 0) {
    return;
  }
  constexpr const char* kHint =
      "the pattern and the collection are not in brackets: write (for x xs body...)";
  Session& session = *form.scope.session;
  std::deque<Diagnostic>& errors = session.diagnostics.all();
  const GcVector<Value> items = itemsOf(form[0]);
  const Span collection = session.sources.spanOf(form.scope.placeOf(items[1]));
  if (errors.size() > first && errors[first].kind == DiagnosticKind::BadPattern &&
      errors[first].span == collection) {
    errors[first].withHint(kHint);
  }
  const GcVector<Value> binders =
      isCompound(items[0]) ? itemsOf(items[0]) : GcVector<Value>{items[0]};
  std::erase_if(session.unboundUses, [&](const UnboundUse& use) {
    const auto isUsed = [&](Value binder) { return isName(binder) && nameOf(binder) == use.name; };
    const bool isExplained = use.diagnostic >= first && std::ranges::any_of(binders, isUsed);
    if (isExplained) {
      errors[use.diagnostic].withHint(kHint);
    }
    return isExplained;
  });
}

} // namespace

core::Expr* expandSfDo(const Form& form) {
  return core::makeBlock(form.scope.origin, expandExpressions(form.from(0), form.scope));
}

core::Expr* expandDo(const Form& form) {
  return expandBody(form.from(0), form.scope);
}

core::Expr* expandProgn(const Form& form) {
  return expandDo(form);
}

core::Expr* expandIf(const Form& form) {
  core::Expr* first = nullptr;
  core::Expr** next = &first;
  std::size_t index = 0;
  for (; index + 1 < form.size(); index += 2) {
    core::If* branch = expandBranch(form[index], form[index + 1], form.scope);
    *next = branch;
    next = &branch->otherwise;
  }
  *next = expandExpression(index < form.size() ? form[index] : Value::nil(), form.scope);
  return first;
}

core::Expr* expandSfIf(const Form& form) {
  return expandIf(form);
}

core::Expr* expandCase(const Form& form) {
  auto* choice = core::make<core::Case>(form.scope.origin);
  choice->subject = expandExpression(form[0], form.scope);
  choice->arms = expandArms(form.from(1), form.scope);
  if (form.size() % 2 == 0) {
    core::Expr* otherwise = expandExpression(form[form.size() - 1], form.scope);
    choice->arms.push_back({core::makeBinder(otherwise->origin), otherwise});
  }
  return choice;
}

core::Expr* expandSfCase(const Form& form) {
  return checkPairs(form, "this pattern has no branch") ? expandCase(form) : form.scope.failure();
}

core::Expr* expandSet(const Form& form) {
  const Scope& scope = form.scope;
  const Value name = form[0];
  if (!form.expectName(name)) {
    return scope.failure();
  }
  auto* assignment = core::make<core::Assign>(scope.origin);
  const Binding* binding = scope.resolve(name);
  if (!binding) {
    reportUnbound(name, scope);
  } else if (binding->variable && binding->variable->isMutable) {
    assignment->variable = checkVariableUse(name, *binding, scope) ? binding->variable : nullptr;
  } else if (binding->role != Binding::Role::Broken) {
    reportImmutable(name, *binding, scope);
  }
  assignment->value = expandExpression(form[1], scope);
  return assignment->variable ? assignment : scope.failure();
}

core::Expr* expandSfSet(const Form& form) {
  return expandSet(form);
}

core::Expr* expandThrow(const Form& form) {
  auto* node = core::make<core::Throw>(form.scope.origin);
  node->value = expandExpression(form[0], form.scope);
  return node;
}

core::Expr* expandSfThrow(const Form& form) {
  return expandThrow(form);
}

core::Expr* expandTry(const Form& form) {
  if (!checkPairs(form, "this pattern has no handler")) {
    return form.scope.failure();
  }
  Scope guarded = form.scope;
  guarded.isInTry = true;
  auto* attempt = core::make<core::Try>(form.scope.origin);
  attempt->body = expandExpression(form[0], guarded);
  attempt->handlers = expandArms(form.from(1), form.scope);
  return attempt;
}

core::Expr* expandSfTry(const Form& form) {
  if (!isBinder(form[1])) {
    form.reject(form[1], "expected a name or (:mut name)");
    return form.scope.failure();
  }
  return expandTry(form);
}

core::Expr* expandFor(const Form& form) {
  Scope inner = form.scope;
  auto* loop = core::make<core::For>(form.scope.origin);
  const Diagnostics& diagnostics = form.scope.session->diagnostics;
  const std::size_t firstDiagnostic = diagnostics.all().size();
  const std::size_t failures = diagnostics.failureCount();
  loop->pattern = PatternExpander(inner).expand(form[0]);
  if (diagnostics.failureCount() != failures) {
    doubtNamesIn(form.from(0).first(1), form.scope);
  }
  loop->collection = expandExpression(form[1], form.scope);
  explainBindingList(form, firstDiagnostic);
  loop->body = expandBody(form.from(2), inner);
  return loop;
}

} // namespace pavo::expander
