#include "codegen/flow/types/type.h"

#include "runtime/collections/abbreviation.h"
#include "runtime/collections/cursor.h"

#include <algorithm>
#include <tuple>

namespace pavo::flow {
namespace {

constexpr KindSet kWithItems{Kind::Array, Kind::Application, Kind::Map};
constexpr KindSet kWithKeys{Kind::Set, Kind::Map};

// Sharing lets a macro make a constant far larger than its text.
constexpr Int kLargestConstantInspected = 1 << 20;

} // namespace

std::optional<std::size_t> Type::fieldOf(Value key) const {
  if (!hasFields) {
    return std::nullopt;
  }
  if (!kinds.has(Kind::Map)) {
    const bool isIndex = key.is(Kind::Int) && key.payload < fields.size();
    return isIndex ? std::optional(key.payload) : std::nullopt;
  }
  const auto found = std::ranges::find(fieldNames, key.as<const Name>());
  if (!key.is(Kind::Keyword) || found == fieldNames.end()) {
    return std::nullopt;
  }
  return found - fieldNames.begin();
}

bool TypeTable::Order::operator()(const Type& left, const Type& right) const {
  const auto parts = [](const Type& type) {
    return std::tuple_cat(std::tuple(type.kinds.bits()),
                          std::tie(type.items, type.keys, type.function, type.builtin,
                                   type.valueType, type.hasFields, type.fields, type.fieldNames));
  };
  return parts(left) < parts(right);
}

TypeTable::TypeTable() : state_(std::make_unique<State>()) {
  state_->nothingType.items = state_->nothingType.keys = nothing();
  state_->anyType.items = state_->anyType.keys = any();
  state_->anyType.kinds = KindSet::any();
}

const Type* TypeTable::make(Type type) const {
  if (type.items == nullptr || !type.kinds.overlaps(kWithItems)) {
    type.items = nothing();
  }
  if (type.keys == nullptr || !type.kinds.overlaps(kWithKeys)) {
    type.keys = nothing();
  }
  if (type.isNothing()) {
    return nothing();
  }
  if (!Order()(type, *any()) && !Order()(*any(), type)) {
    return any();
  }
  const bool isNested = type.kinds.overlaps(kWithItems | kWithKeys);
  type.depth = isNested ? 1 + std::max(type.items->depth, type.keys->depth) : 0;
  for (const Type* field : type.fields) {
    type.depth = std::max(type.depth, 1 + field->depth);
  }
  const Type* interned = &*state_->interned.insert(std::move(type)).first;
  return truncate(interned, kDeepest);
}

const Type* TypeTable::truncate(const Type* type, unsigned depth) const {
  if (type->depth <= depth) {
    return type;
  }
  if (depth == 0) {
    return any();
  }
  const Type*& known = state_->truncations[{type, depth}];
  if (known == nullptr) {
    Type shallow = *type;
    shallow.items = truncate(type->items, depth - 1);
    shallow.keys = truncate(type->keys, depth - 1);
    for (const Type*& field : shallow.fields) {
      field = truncate(field, depth - 1);
    }
    known = make(std::move(shallow));
  }
  return known;
}

const Type* TypeTable::of(KindSet kinds) const {
  const Type*& known = state_->plain[kinds.bits()];
  if (known == nullptr) {
    Type type;
    type.kinds = kinds;
    type.items = type.keys = any();
    known = make(type);
  }
  return known;
}

const Type* TypeTable::ofFunction(Function* function) const {
  Type type;
  type.kinds = Kind::Function;
  type.function = function;
  return make(type);
}

const Type* TypeTable::ofValueType(const ValueType* valueType) const {
  Type type;
  type.kinds = Kind::ValueOpaque;
  type.valueType = valueType;
  return make(type);
}

const Type* TypeTable::collection(Kind kind, const Type* keys, const Type* items) const {
  Type type;
  type.kinds = kind;
  type.keys = keys;
  type.items = items;
  return make(type);
}

const Type* TypeTable::tuple(Kind kind, std::vector<const Type*> fields) const {
  Type type;
  type.kinds = kind;
  type.items = nothing();
  for (const Type* field : fields) {
    type.items = join(type.items, field);
  }
  if (fields.size() <= kMostFields) {
    type.hasFields = true;
    type.fields = std::move(fields);
  }
  return make(std::move(type));
}

const Type* TypeTable::record(std::vector<const Name*> names,
                              std::vector<const Type*> fields) const {
  Type type = *tuple(Kind::Array, std::move(fields));
  type.kinds = Kind::Map;
  type.keys = names.empty() ? nothing() : of(Kind::Keyword);
  if (type.hasFields) {
    type.fieldNames = std::move(names);
  }
  return make(std::move(type));
}

const Type* TypeTable::ofValue(Value value) const {
  return ofValue(value, kDeepest);
}

const Type* TypeTable::ofValue(Value value, unsigned depth) const {
  if (value.is(Kind::Function)) {
    Type type;
    type.kinds = Kind::Function;
    type.builtin = asBuiltin(value);
    return make(type);
  }
  if (!(kWithItems | kWithKeys).has(value.kind()) || depth == 0 ||
      countOf(value) > kLargestConstantInspected) {
    return of(value.kind());
  }
  if (abbreviation::of(value).isExpandable) {
    return ofCollection(value, depth); // it may be a passing copy of a key, whose address is reused
  }
  const Type*& known = state_->collectionConstants[{value.tag, value.payload}];
  if (known == nullptr) {
    known = ofCollection(value, depth);
  }
  return known;
}

const Type* TypeTable::ofCollection(Value value, unsigned depth) const {
  const Type* keys = nothing();
  std::vector<const Type*> items;
  std::vector<const Name*> names;
  Cursor cursor(value);
  for (Int position = 0; position < countOf(value); ++position) {
    const Value item = cursor.item(position);
    if (value.isSequence()) {
      items.push_back(ofValue(item, depth - 1));
      continue;
    }
    keys = join(keys, ofValue(item, depth - 1));
    if (value.is(Kind::Map)) {
      items.push_back(ofValue(cursor.value(position), depth - 1));
      names.push_back(item.as<const Name>());
    }
  }
  if (value.isSequence()) {
    return tuple(value.kind(), std::move(items));
  }
  if (value.is(Kind::Map) && keys->kinds.within(Kind::Keyword)) {
    return record(std::move(names), std::move(items));
  }
  return collection(value.kind(), keys, tuple(Kind::Array, std::move(items))->items);
}

const Type* TypeTable::join(const Type* left, const Type* right) const {
  if (left == right || right == nothing() || left == any()) {
    return left;
  }
  if (left == nothing() || right == any()) {
    return right;
  }
  const Type*& known = state_->joins[std::minmax(left, right)];
  if (known != nullptr) {
    return known;
  }

  Type type;
  type.kinds = left->kinds | right->kinds;
  type.items = join(left->items, right->items);
  type.keys = join(left->keys, right->keys);

  const Type* first = left->kinds.overlaps(kWithItems) ? left : right;
  const Type* second = right->kinds.overlaps(kWithItems) ? right : left;
  if ((type.kinds & kWithItems).isSingle() && first->hasFields && second->hasFields &&
      first->fields.size() == second->fields.size() && first->fieldNames == second->fieldNames) {
    type.hasFields = true;
    type.fieldNames = first->fieldNames;
    for (std::size_t index = 0; index < first->fields.size(); ++index) {
      type.fields.push_back(join(first->fields[index], second->fields[index]));
    }
  }

  first = left->kinds.has(Kind::Function) ? left : right;
  second = right->kinds.has(Kind::Function) ? right : left;
  if (first->function == second->function && first->builtin == second->builtin) {
    type.function = first->function;
    type.builtin = first->builtin;
  }

  first = left->kinds.has(Kind::ValueOpaque) ? left : right;
  second = right->kinds.has(Kind::ValueOpaque) ? right : left;
  type.valueType = first->valueType == second->valueType ? first->valueType : nullptr;
  return known = make(std::move(type));
}

const Type* TypeTable::narrow(const Type* type, const Type* filter) const {
  if (type->kinds.within(filter->kinds) && filter->valueType == nullptr) {
    return type;
  }
  const Type*& known = state_->narrowings[{type, filter}];
  if (known != nullptr) {
    return known;
  }

  Type narrower = *type;
  narrower.kinds = type->kinds & filter->kinds;
  if (type->valueType == nullptr) {
    narrower.valueType = filter->valueType;
  } else if (filter->valueType != nullptr && filter->valueType != type->valueType) {
    narrower.kinds = narrower.kinds - Kind::ValueOpaque;
  }
  if (!narrower.kinds.has(Kind::ValueOpaque)) {
    narrower.valueType = nullptr;
  }
  if (!narrower.kinds.has(Kind::Function)) {
    narrower.function = nullptr;
    narrower.builtin = nullptr;
  }
  if (!narrower.kinds.overlaps(kWithItems)) {
    narrower.hasFields = false;
    narrower.fields.clear();
    narrower.fieldNames.clear();
  }
  return known = make(std::move(narrower));
}

} // namespace pavo::flow
