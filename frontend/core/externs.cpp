#include "frontend/core/externs.h"

#include "frontend/core/children.h"
#include "frontend/core/evident_kinds.h"

#include <unordered_set>

namespace pavo::core {

struct ExternFinder::Search {
  GcMap<const Variable*, const Lambda*>& functions;
  GcVector<foreign::Declaration> found = {};
  GcVector<const Lambda*> pending = {};
  std::unordered_set<const void*> seen = {}; // functions and declarations

  // A function is defined before anything names it, so this comes first.
  bool learnFunctions(const Expr& statement) {
    if (const auto* run = statement.tryAs<DefineFunctions>()) {
      functions.insert(run->functions.begin(), run->functions.end());
      return true;
    }
    const auto* definition = statement.tryAs<Define>();
    const auto* binder = definition ? definition->pattern->tryAs<BinderPattern>() : nullptr;
    const auto* lambda = definition ? definition->value->tryAs<Lambda>() : nullptr;
    if (!binder || !lambda || binder->inner) {
      return false;
    }
    functions.emplace(binder->variable, lambda);
    return true;
  }

  void visit(const Pattern& pattern) {
    forEachChild(pattern, [&](const auto& child) { visit(child); });
  }

  void visit(const Expr& expression) {
    if (learnFunctions(expression)) {
      return;
    }
    if (const auto* reference = expression.tryAs<VariableRef>()) {
      const auto function = functions.find(reference->variable);
      if (function != functions.end() && seen.insert(function->second).second) {
        pending.push_back(function->second);
      }
    } else if (const auto* call = expression.tryAs<Call>()) {
      const std::optional<foreign::Declaration> callee = declarationIn(*call, BuiltinId::CCall);
      if (callee && seen.insert(callee->encoding().as<void>()).second) {
        found.push_back(*callee);
      }
    }
    forEachChild(expression, [&](const auto& child) { visit(child); });
  }
};

std::optional<foreign::Declaration> declarationIn(const Call& call, BuiltinId builtin) {
  const Builtin* callee = calledBuiltin(call);
  if (!callee || callee->id != builtin) {
    return std::nullopt;
  }
  return foreign::Declaration(call.arguments[0]->as<Constant>().value);
}

GcVector<foreign::Declaration> ExternFinder::find(std::span<Expr* const> statements) {
  Search search{functions_};
  for (const Expr* statement : statements) {
    search.visit(*statement);
  }
  for (std::size_t next = 0; next < search.pending.size(); ++next) {
    search.visit(*search.pending[next]);
  }
  return search.found;
}

} // namespace pavo::core
