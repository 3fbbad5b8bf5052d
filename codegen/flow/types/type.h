// What the compiler knows about a value. Since values are immutable, the types of a collection's
// items are as sound as its own, with no alias analysis. Types are interned, and nest to a fixed
// depth, which keeps the lattice finite.
#pragma once

#include "runtime/builtins/builtin.h"
#include "runtime/value/name.h"

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

namespace pavo::flow {

struct Function;
struct ValueType;

inline constexpr KindSet kFalsey{Kind::Nil, Kind::False};

struct Type {
  KindSet kinds;

  // An array's or application's items and a map's values; a set's elements and a map's keys.
  const Type* items = nullptr;
  const Type* keys = nullptr;

  // A tuple is an array of known length, and a record a map with known keywords as its keys. These
  // describe the one kind among arrays, applications and maps that is in `kinds`.
  bool hasFields = false;
  std::vector<const Type*> fields;
  std::vector<const Name*> fieldNames; // ascending

  // If it is a function, then which, when there is only one.
  Function* function = nullptr;
  const Builtin* builtin = nullptr;

  // If it is an opaque of a value type, then of which, when there is only one.
  const ValueType* valueType = nullptr;

  unsigned depth = 0;

  bool isNothing() const { return kinds.empty(); }
  bool is(Kind kind) const { return kinds == KindSet(kind); }
  // Whether a value of it can have the owned bit.
  bool mayBeOwned() const { return kinds.overlaps(KindSet::collections() | Kind::ValueOpaque); }
  // The position of the field at this index or key.
  std::optional<std::size_t> fieldOf(Value key) const;
};

// A value type that the program makes once, and that so has a number (runtime/value/identity.h).
struct ValueType {
  Word number = 0;
  const Name* name = nullptr;
  bool isFlat = false;         // its slots are the items of its content, and not the content itself
  bool hasOneCount = true;     // all its values have every slot, unlike the cases of a disjunction
  bool isMadeAnywhere = false; // its `:hide` is used as a value, so its content may be anything
  std::vector<const Type*> slots; // each holds for all the values that have that slot
};

class TypeTable {
public:
  static constexpr std::size_t kMostFields = 12;

  TypeTable();

  const Type* nothing() const { return state_->nothing; }
  const Type* any() const { return state_->any; }
  // Anything of these kinds.
  const Type* of(KindSet kinds) const;
  const Type* ofValue(Value value) const;
  const Type* ofFunction(Function* function) const;
  const Type* ofValueType(const ValueType* valueType) const;
  const Type* collection(Kind kind, const Type* keys, const Type* items) const;
  const Type* tuple(Kind kind, std::vector<const Type*> fields) const;
  const Type* record(std::vector<const Name*> names, std::vector<const Type*> fields) const;

  const Type* join(const Type* left, const Type* right) const;
  // The values of `type` that are of the kinds, and the value type, of `filter`.
  const Type* narrow(const Type* type, const Type* filter) const;

private:
  static constexpr unsigned kDeepest = 4;

  struct Order {
    bool operator()(const Type& left, const Type& right) const;
  };
  struct State {
    std::set<Type, Order> interned;
    std::map<std::pair<const Type*, const Type*>, const Type*> joins;
    std::map<std::pair<const Type*, const Type*>, const Type*> narrowings;
    std::map<std::pair<const Type*, unsigned>, const Type*> truncations;
    std::map<std::pair<Word, Word>, const Type*> collectionConstants;
    std::map<std::uint32_t, const Type*> plain;
    Type nothingType;
    Type anyType;
    const Type* nothing = &nothingType;
    const Type* any = &anyType;
  };

  const Type* make(Type type) const;
  const Type* truncate(const Type* type, unsigned depth) const;
  const Type* ofCollection(Value value, unsigned depth) const;
  const Type* ofValue(Value value, unsigned depth) const;

  std::unique_ptr<State> state_;
};

} // namespace pavo::flow
