// Sets and maps: one sorted leaf, or a B+ tree of them. A set is a map without values.
//
// A function that gives a collection consumes the collections, keys and values that go into it;
// the others only look. Stored keys are never owned. Bounds are worst-case.
#pragma once

#include "runtime/collections/branch.h"

#include <optional>
#include <span>
#include <utility>

namespace pavo::sorted {

// In any order; of equal keys the later wins. O(n log n), and O(n) if they ascend.
Value makeSet(std::span<const Value> elements);
Value makeMap(std::span<const Value> keysAndValues);

// A thrown value if the map lacks the key, so that the result comes back in registers. O(log n).
Value findOrThrown(Value map, Value key, Access access);

inline std::optional<Value> find(Value map, Value key, Access access = Access::Share) {
  const Value value = findOrThrown(map, key, access);
  return value.isThrown() ? std::nullopt : std::optional(value);
}

// O(log n).
bool contains(Value collection, Value key);
Value insert(Value collection, Value key, Value value = {});
Value remove(Value collection, Value key);

// The number of keys below `key`. O(log n).
Int rank(Value collection, Value key);

// By position in ascending order. O(log n).
Value keyAt(Value collection, Int position);
Value valueAt(Value map, Int position);
Value slice(Value collection, Int start, Int end);
std::pair<Value, Value> split(Value collection, Int position);

// O(m log(n/m + 1)) for sizes m <= n. Where both have a key, the value is the left one's.
Value unite(Value left, Value right);
Value intersect(Value left, Value right);
Value subtract(Value left, Value right);
Value symmetricDifference(Value left, Value right);

} // namespace pavo::sorted
