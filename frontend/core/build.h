// Shorthands for making nodes of the core tree.
#pragma once

#include "frontend/core/tree.h"

namespace pavo::core {

template <class T>
T* make(OriginId origin) {
  T* node = new (allocate(sizeof(T))) T();
  node->origin = origin;
  return node;
}

Constant* makeConstant(OriginId origin, Value value = Value::nil());
Expr* makeReference(OriginId origin, Variable* variable);
Expr* makeReference(OriginId origin, const Builtin& builtin);
Call* makeCall(OriginId origin, Expr* callee, GcVector<Expr*> arguments);
Expr* makeDefine(OriginId origin, Pattern* pattern, Expr* value);

// With no variable, the pattern that matches anything.
BinderPattern* makeBinder(OriginId origin, Variable* variable = nullptr);

// A lone expression needs no block.
Expr* makeBlock(OriginId origin, GcVector<Expr*> statements);

// One constant if every item is one.
Expr* makeCollection(OriginId origin, Kind kind, GcVector<Expr*> items, bool isTemplate = false);

// The value of a Collection node whose items have these values.
Value collect(Kind kind, std::span<const Value> items);

bool isDefinition(const Expr& statement);

} // namespace pavo::core
