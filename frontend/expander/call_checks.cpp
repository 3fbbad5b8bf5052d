#include "frontend/expander/call_checks.h"

#include "frontend/expander/session.h"
#include "runtime/value/origin.h"

namespace pavo::expander {
namespace {

bool isWrittenByUser(OriginId origin, const Scope& scope) {
  return origin != 0 && scope.session->sources.origin(origin).expansion == 0;
}

std::optional<Kind> literalKind(const core::Expr& expression) {
  if (const auto* constant = expression.tryAs<core::Constant>()) {
    return constant->value.kind();
  }
  if (const auto* collection = expression.tryAs<core::Collection>()) {
    return collection->collectionKind;
  }
  return expression.tryAs<core::Lambda>() ? std::optional(Kind::Function) : std::nullopt;
}

std::string_view hintForHead(Value head) {
  if (isKeyword(head, "unquote") || isKeyword(head, "unquote-splice")) {
    return "`~` and `@~` have a meaning only inside a quasiquote";
  }
  if (isKeyword(head, "fresh-name")) {
    return "`@name` has a meaning only inside a quasiquote, where a splice is written `@~name`";
  }
  if (isKeyword(head, "likely") || isKeyword(head, "unlikely")) {
    return "a branch weight has a meaning only around the test of an `if`";
  }
  return head.is(Kind::Keyword) ? "look a key up with `map-get`"
                                : "parentheses make a call; an array is written [a b]";
}

bool checkCount(const core::Call& call, std::string_view name, Arity arity, const Scope& scope) {
  if (arity.accepts(call.arguments.size())) {
    return true;
  }
  scope.session->report<DiagnosticKind::ArgumentCount>(
      call.origin, name, arity.describe("argument"), call.arguments.size());
  return false;
}

void checkBuiltinCall(const core::Call& call, const Builtin& callee, const Scope& scope) {
  if (!checkCount(call, callee.name, {callee.fewestArguments, callee.mostArguments}, scope)) {
    return;
  }
  KindSet numbers = KindSet::numbers(); // arithmetic takes either kind, but not both at once
  for (std::size_t index = 0; index < call.arguments.size(); ++index) {
    const core::Expr& argument = *call.arguments[index];
    const std::optional<Kind> kind = literalKind(argument);
    const bool isArithmetic = callee.parameter(index).kinds == KindSet::numbers();
    const KindSet wanted = isArithmetic ? numbers : callee.parameter(index).kinds;
    if (kind && !wanted.has(*kind)) {
      scope.session->report<DiagnosticKind::ArgumentType>(argument.origin, callee.name,
                                                          describe(wanted), describe(*kind));
      return;
    }
    if (kind && isArithmetic) {
      numbers = *kind;
    }
  }
}

} // namespace

void warnIfCallMustThrow(const core::Call& call, Value head, const Scope& scope) {
  const bool isUsers =
      isWrittenByUser(call.origin, scope) || isWrittenByUser(originOf(head), scope);
  if (scope.isInTry || !isUsers) {
    return;
  }
  std::optional<Kind> kind = literalKind(*call.callee);
  if (const auto* reference = call.callee->tryAs<core::BuiltinRef>()) {
    if (reference->builtin->has(Builtin::Constant)) {
      kind = reference->builtin->result.first();
    } else {
      checkBuiltinCall(call, *reference->builtin, scope);
    }
  } else if (const auto* lambda = call.callee->tryAs<core::Lambda>()) {
    checkCount(call, "fn", arityOf(*lambda), scope);
  } else if (isName(head) && call.callee->tryAs<core::VariableRef>()) {
    const Binding& binding = *scope.resolve(head);
    if (binding.role == Binding::Role::Variable) {
      checkCount(call, spell(head), binding.arity, scope);
    }
  }
  if (kind && kind != Kind::Function) {
    scope.session->report<DiagnosticKind::CallOfNonFunction>(call.origin, describe(*kind))
        .withHint(std::string(hintForHead(head)));
  }
}

void warnOfEmptyCall(const Scope& scope) {
  if (!scope.isInTry && isWrittenByUser(scope.origin, scope)) {
    scope.session->report<DiagnosticKind::CallOfNothing>(scope.origin)
        .withHint("an empty array is written []");
  }
}

} // namespace pavo::expander
