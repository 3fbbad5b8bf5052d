// The direct parts of a node of the core tree, for walks that treat most kinds of node alike.
#pragma once

#include "frontend/core/tree.h"

namespace pavo::core {

// `visit` takes both an Expr and a Pattern.
template <class Visit>
void forEachChild(const Pattern& pattern, const Visit& visit) {
  const auto visitIfAny = [&](const Pattern* child) { child ? visit(*child) : void(); };
  if (const auto* binder = pattern.tryAs<BinderPattern>()) {
    visitIfAny(binder->inner);
  } else if (const auto* sequence = pattern.tryAs<SequencePattern>()) {
    for (const Pattern* item : sequence->items) {
      visit(*item);
    }
    visitIfAny(sequence->rest);
  } else if (const auto* map = pattern.tryAs<MapPattern>()) {
    for (const auto& [key, value] : map->entries) {
      visit(*value);
    }
  } else if (const auto* guard = pattern.tryAs<GuardPattern>()) {
    visit(*guard->inner);
    visit(*guard->test);
  }
}

template <class Visit>
void forEachChild(const Expr& expression, const Visit& visit) {
  const auto each = [&](const auto*... children) { ((children ? visit(*children) : void()), ...); };
  const auto all = [&](const auto& children) {
    for (const auto* child : children) {
      visit(*child);
    }
  };
  const auto arms = [&](const Expr* first, const GcVector<Arm>& rest) {
    visit(*first);
    for (const Arm& arm : rest) {
      each(arm.pattern, arm.body);
    }
  };
  switch (expression.kind) {
  case ExprKind::Constant:
  case ExprKind::BuiltinRef:
  case ExprKind::VariableRef:
    return;
  case ExprKind::Assign:
    return each(expression.as<Assign>().value);
  case ExprKind::Collection:
    return all(expression.as<Collection>().items);
  case ExprKind::If: {
    const auto& choice = expression.as<If>();
    return each(choice.test, choice.then, choice.otherwise);
  }
  case ExprKind::Block:
    return all(expression.as<Block>().statements);
  case ExprKind::Define:
    return each(expression.as<Define>().value, expression.as<Define>().pattern);
  case ExprKind::DefineFunctions:
    for (const auto& [variable, lambda] : expression.as<DefineFunctions>().functions) {
      visit(*lambda);
    }
    return;
  case ExprKind::Lambda:
    all(expression.as<Lambda>().parameters);
    return each(expression.as<Lambda>().rest, expression.as<Lambda>().body);
  case ExprKind::Call:
    each(expression.as<Call>().callee);
    return all(expression.as<Call>().arguments);
  case ExprKind::Case:
    return arms(expression.as<Case>().subject, expression.as<Case>().arms);
  case ExprKind::Throw:
    return each(expression.as<Throw>().value);
  case ExprKind::Try:
    return arms(expression.as<Try>().body, expression.as<Try>().handlers);
  case ExprKind::For: {
    const auto& loop = expression.as<For>();
    return each(loop.collection, loop.pattern, loop.body);
  }
  }
}

} // namespace pavo::core
