#include "frontend/expander/functions.h"

#include "frontend/core/build.h"
#include "frontend/expander/body.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/patterns.h"
#include "frontend/expander/session.h"
#include "runtime/collections/branch.h"

#include <map>

namespace pavo::expander {
namespace {

constexpr std::string_view kParameters = "an array of parameters";

// `(sf-letfn function in)`, where `use` makes `in` from a reference to the function.
template <class Use>
core::Expr* withRecursiveFunction(const FunctionSyntax& function, Scope scope, const Use& use) {
  core::Variable* variable = bindFunction(function, scope).variable;
  auto* definition = core::make<core::DefineFunctions>(scope.origin);
  definition->functions = {{variable, expandLambda(function, scope)}};
  return core::makeBlock(scope.origin,
                         {definition, use(core::makeReference(scope.origin, variable))});
}

// The `sf-` forms take binders, where the others take any pattern.
bool checkBinders(const Form& form, Value parameters) {
  if (!form.expect(parameters, Kind::Array, kParameters)) {
    return false;
  }
  for (const Value parameter : itemsOf(parameters)) {
    if (!isBinder(parameter)) {
      form.reject(parameter, "expected a name or (:mut name)");
      return false;
    }
  }
  return true;
}

} // namespace

std::optional<FunctionSyntax> parseNamedFunction(const Form& form, Forms parts) {
  if (!form.expectName(parts[0])) {
    return std::nullopt;
  }
  FunctionSyntax function{.name = parts[0]};
  Forms rest = parts.subspan(1);
  if (rest.size() > 1 && rest[0].is(Kind::String)) {
    function.doc = rest[0];
    rest = rest.subspan(1);
  }
  if (rest.empty()) {
    form.reject(function.name, "the array of parameters is missing");
    return std::nullopt;
  }
  if (!form.expect(rest[0], Kind::Array, kParameters)) {
    return std::nullopt;
  }
  function.parameters = rest[0];
  function.body.assign(rest.begin() + 1, rest.end());
  return function;
}

core::Lambda* expandLambda(const FunctionSyntax& function, Scope scope) {
  auto* lambda = core::make<core::Lambda>(scope.origin);
  lambda->name = isName(function.name) ? nameOf(function.name) : nullptr;
  lambda->isLoop = function.isLoop;
  core::SequencePattern* parameters =
      PatternExpander(scope).expandSequence(Kind::Array, itemsOf(function.parameters));
  lambda->parameters = std::move(parameters->items);
  lambda->rest = parameters->rest;
  lambda->body = expandBody(function.body, scope);
  return lambda;
}

Binding& bindFunction(const FunctionSyntax& function, Scope& scope, bool isToplevel) {
  Binding& binding = scope.bindVariable(function.name, false, isToplevel);
  binding.arity = arityOf(function.parameters);
  binding.doc = function.doc;
  binding.form = function.parameters;
  return binding;
}

void reportDuplicateFunction(Value name, const Binding& first, const Scope& scope) {
  if (!isIdentifier(name, "_")) {
    Diagnostic& error = scope.report<DiagnosticKind::DuplicateFunction>(name, spell(name));
    scope.session->addNote(error, first.origin, "the first definition is here");
  }
}

core::Expr* expandFn(const Form& form) {
  if (isName(form[0])) {
    const std::optional<FunctionSyntax> function = parseNamedFunction(form, form.from(0));
    return function ? withRecursiveFunction(*function, form.scope, std::identity())
                    : form.scope.failure();
  }
  if (!form.expect(form[0], Kind::Array, kParameters)) {
    return form.scope.failure();
  }
  const Forms body = form.from(1);
  return expandLambda({.parameters = form[0], .body = {body.begin(), body.end()}}, form.scope);
}

core::Expr* expandSfLambda(const Form& form) {
  return checkBinders(form, form[0]) ? expandFn(form) : form.scope.failure();
}

core::Expr* expandLetfn(const Form& form) {
  Scope scope = form.scope;
  auto* definition = core::make<core::DefineFunctions>(scope.origin);
  GcVector<FunctionSyntax> functions;
  std::map<Key, const Binding*> defined; // kept alive by the scope
  for (const Value clause : form.from(0).first(form.size() - 1)) {
    if (!clause.is(Kind::Application) || countOf(clause) == 0) {
      form.reject(clause, "expected (name [parameter...] body...)");
      return scope.failure();
    }
    const std::optional<FunctionSyntax> function = parseNamedFunction(form, itemsOf(clause));
    if (!function) {
      return scope.failure();
    }
    const Binding& binding = bindFunction(*function, scope);
    if (const auto [first, isNew] = defined.emplace(binding.key, &binding); !isNew) {
      reportDuplicateFunction(function->name, *first->second, scope);
    }
    functions.push_back(*function);
    definition->functions.emplace_back(binding.variable, nullptr);
  }
  for (std::size_t index = 0; index < functions.size(); ++index) {
    Scope inClause = scope;
    inClause.origin = scope.placeOf(form[index]);
    definition->functions[index].second = expandLambda(functions[index], inClause);
  }
  core::Expr* use = expandExpression(form[form.size() - 1], scope);
  return functions.empty() ? use : core::makeBlock(scope.origin, {definition, use});
}

core::Expr* expandSfLetfn(const Form& form) {
  for (const Value clause : form.from(0).first(form.size() - 1)) {
    if (!clause.is(Kind::Application) || countOf(clause) != 3) {
      form.reject(clause, "expected (name [binder...] body)");
      return form.scope.failure();
    }
    if (!checkBinders(form, itemsOf(clause)[1])) {
      return form.scope.failure();
    }
  }
  return expandLetfn(form);
}

core::Expr* expandLoop(const Form& form) {
  const Scope& scope = form.scope;
  if (!form.expectName(form[0]) ||
      !form.expect(form[1], Kind::Array, "an array of patterns and first values")) {
    return scope.failure();
  }
  const GcVector<Value> pairs = itemsOf(form[1]);
  if (pairs.size() % 2 != 0) {
    form.reject(pairs.back(), "this pattern has no first value");
    return scope.failure();
  }
  GcVector<Value> patterns;
  GcVector<core::Expr*> firstValues;
  for (std::size_t index = 0; index < pairs.size(); index += 2) {
    if (isIdentifier(pairs[index], "&")) {
      form.reject(pairs[index], "a loop takes no `&`");
      return scope.failure();
    }
    patterns.push_back(pairs[index]);
    firstValues.push_back(expandExpression(pairs[index + 1], scope));
  }
  const Forms body = form.from(2);
  const FunctionSyntax function{.name = form[0],
                                .parameters = core::collect(Kind::Array, patterns),
                                .body = {body.begin(), body.end()},
                                .isLoop = true};
  return withRecursiveFunction(function, scope, [&](core::Expr* loop) {
    return core::makeCall(scope.origin, loop, std::move(firstValues));
  });
}

} // namespace pavo::expander
