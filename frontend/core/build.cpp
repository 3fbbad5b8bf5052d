#include "frontend/core/build.h"

#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"

#include <algorithm>

namespace pavo::core {
namespace {

Constant* fold(OriginId origin, Kind kind, const GcVector<Expr*>& items) {
  GcVector<Value> values;
  values.reserve(items.size());
  bool differsAtCompileTime = false;
  for (const Expr* item : items) {
    values.push_back(item->as<Constant>().value);
    differsAtCompileTime |= item->as<Constant>().compileTimeValue.has_value();
  }
  Constant* folded = makeConstant(origin, collect(kind, values));
  if (differsAtCompileTime) {
    for (std::size_t index = 0; index < items.size(); ++index) {
      values[index] = items[index]->as<Constant>().compileTimeValue.value_or(values[index]);
    }
    folded->compileTimeValue = collect(kind, values);
  }
  return folded;
}

} // namespace

Constant* makeConstant(OriginId origin, Value value) {
  auto* constant = make<Constant>(origin);
  constant->value = value;
  return constant;
}

Expr* makeReference(OriginId origin, Variable* variable) {
  auto* reference = make<VariableRef>(origin);
  reference->variable = variable;
  return reference;
}

Expr* makeReference(OriginId origin, const Builtin& builtin) {
  auto* reference = make<BuiltinRef>(origin);
  reference->builtin = &builtin;
  return reference;
}

Call* makeCall(OriginId origin, Expr* callee, GcVector<Expr*> arguments) {
  auto* call = make<Call>(origin);
  call->callee = callee;
  call->arguments = std::move(arguments);
  return call;
}

Expr* makeDefine(OriginId origin, Pattern* pattern, Expr* value) {
  auto* define = make<Define>(origin);
  define->pattern = pattern;
  define->value = value;
  return define;
}

BinderPattern* makeBinder(OriginId origin, Variable* variable) {
  auto* binder = make<BinderPattern>(origin);
  binder->variable = variable;
  return binder;
}

Expr* makeBlock(OriginId origin, GcVector<Expr*> statements) {
  if (statements.empty()) {
    return makeConstant(origin);
  }
  if (statements.size() == 1 && !isDefinition(*statements[0])) {
    return statements[0];
  }
  auto* block = make<Block>(origin);
  block->statements = std::move(statements);
  return block;
}

Expr* makeCollection(OriginId origin, Kind kind, GcVector<Expr*> items, bool isTemplate) {
  if (std::ranges::all_of(items, [](const Expr* item) { return item->tryAs<Constant>(); })) {
    return fold(origin, kind, items);
  }
  auto* collection = make<Collection>(origin);
  collection->collectionKind = kind;
  collection->isTemplate = isTemplate;
  collection->items = std::move(items);
  return collection;
}

Value collect(Kind kind, std::span<const Value> items) {
  switch (kind) {
  case Kind::Set:
    return sorted::makeSet(items).shared();
  case Kind::Map:
    return sorted::makeMap(items).shared();
  default:
    return seq::fromItems(kind, items).shared();
  }
}

bool isDefinition(const Expr& statement) {
  return statement.kind == ExprKind::Define || statement.kind == ExprKind::DefineFunctions;
}

} // namespace pavo::core
