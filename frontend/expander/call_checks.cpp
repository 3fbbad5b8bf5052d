#include "frontend/expander/call_checks.h"

#include "frontend/core/evident_kinds.h"
#include "frontend/expander/builtin_cost.h"
#include "frontend/expander/session.h"
#include "runtime/collections/origin.h"

namespace pavo::expander {
namespace {

bool isWrittenByUser(OriginId origin, const Scope& scope) {
  return origin != 0 && scope.session->sources.origin(origin).expansion == 0;
}

KindSet kindsOf(const core::Expr& expression) {
  return core::EvidentKinds().of(expression);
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

// Whatever is divided, a divisor of 0 fails.
bool isDivision(const Builtin& builtin) {
  return builtin.id == BuiltinId::Divide || builtin.id == BuiltinId::Modulo ||
         builtin.name.starts_with("int-div") || builtin.name.starts_with("int-mod");
}

// What a cheap call of a pure builtin throws, if the arguments that matter are literals.
std::optional<Value> tryCall(const core::Call& call, const Builtin& callee) {
  constexpr Int kMostSteps = 1000;
  if (!callee.dependsOnlyOnArguments()) {
    return std::nullopt;
  }
  GcVector<Value> arguments;
  for (const core::Expr* argument : call.arguments) {
    const auto* constant = argument->tryAs<core::Constant>();
    if (!constant && !(arguments.empty() && isDivision(callee))) {
      return std::nullopt;
    }
    arguments.push_back(constant ? constant->value : Value::nil());
  }
  if (!arguments.empty() && !call.arguments[0]->tryAs<core::Constant>()) {
    if (!arguments[1].is(Kind::Int) || arguments[1].asInt() != 0) {
      return std::nullopt;
    }
    arguments[0] = Value::integer(1);
  }
  if (stepsFor(callee, arguments, kMostSteps) > kMostSteps) {
    return std::nullopt;
  }
  const Value result = callee.function(arguments.data(), arguments.size(), nullptr);
  return result.isThrown() ? std::optional(result.caught()) : std::nullopt;
}

void checkBuiltinCall(const core::Call& call, const Builtin& callee, const Scope& scope) {
  if (!checkCount(call, callee.name, {callee.fewestArguments, callee.mostArguments}, scope)) {
    return;
  }
  KindSet numbers = KindSet::numbers(); // arithmetic takes either kind, but not both at once
  for (std::size_t index = 0; index < call.arguments.size(); ++index) {
    const core::Expr& argument = *call.arguments[index];
    const KindSet kinds = kindsOf(argument);
    const bool isArithmetic = callee.parameter(index).kinds == KindSet::numbers();
    const KindSet wanted = isArithmetic ? numbers : callee.parameter(index).kinds;
    if (!wanted.overlaps(kinds)) {
      scope.session->report<DiagnosticKind::ArgumentType>(argument.origin, callee.name,
                                                          describe(wanted), describe(kinds));
      return;
    }
    if (isArithmetic) {
      numbers = numbers & kinds;
    }
  }
  if (const std::optional<Value> thrown = tryCall(call, callee)) {
    scope.session->report<DiagnosticKind::CallThrows>(call.origin, abbreviate(*thrown));
  }
}

} // namespace

void warnIfCallMustThrow(const core::Call& call, Value head, const Scope& scope) {
  const bool isUsers =
      isWrittenByUser(call.origin, scope) || isWrittenByUser(originOf(head), scope);
  if (scope.isInTry || !isUsers) {
    return;
  }
  if (const auto* reference = call.callee->tryAs<core::BuiltinRef>()) {
    if (!reference->builtin->has(Builtin::Constant)) {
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
  if (const KindSet kinds = kindsOf(*call.callee); !kinds.has(Kind::Function)) {
    scope.session->report<DiagnosticKind::CallOfNonFunction>(call.origin, describe(kinds))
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
