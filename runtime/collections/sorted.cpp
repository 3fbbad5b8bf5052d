// Making a set or map, and what goes by position. Keys are looked up in sorted_lookup.cpp, and
// inserted and removed in sorted_insert.cpp and sorted_edit.cpp.
#include "runtime/collections/sorted.h"

#include "runtime/collections/order.h"
#include "runtime/collections/sorted_search.h"
#include "runtime/collections/sorted_tree.h"

#include <numeric>

namespace pavo::sorted {
namespace {

// `entryAt` gives each of `count` pairs of a key and a value.
template <class Entries>
Value make(Kind kind, std::size_t count, Entries entryAt) {
  if (count == 1) {
    const Entry only{Key::of(entryAt(0).first), entryAt(0).second};
    return makeLeaf(kind, {&only, 1});
  }
  const auto order = [&](std::size_t i, std::size_t j) {
    return compare(entryAt(i).first, entryAt(j).first);
  };
  std::size_t ascending = std::min<std::size_t>(count, 1);
  while (ascending < count && order(ascending - 1, ascending) < 0) {
    ++ascending;
  }
  Builder builder(kind);
  const auto add = [&](std::size_t i) {
    builder.add({Key::of(entryAt(i).first), entryAt(i).second});
  };
  if (ascending == count) {
    for (std::size_t i = 0; i < count; ++i) {
      add(i);
    }
    return builder.finish();
  }
  // Positions are sorted, not entries, as the collector would not see them in the sort's buffer.
  std::size_t few[limits::kSortedLeaf];
  std::vector<std::size_t> many(count > std::size(few) ? count : 0);
  const std::span<std::size_t> positions(many.empty() ? few : many.data(), count);
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::sort(positions, [&](std::size_t i, std::size_t j) {
    const int sign = order(i, j);
    return sign != 0 ? sign < 0 : i < j;
  });
  for (std::size_t i = 0; i < count; ++i) {
    if (i + 1 == count || order(positions[i], positions[i + 1]) != 0) {
      add(positions[i]);
    }
  }
  return builder.finish();
}

} // namespace

Value makeSet(std::span<const Value> elements) {
  return make(Kind::Set, elements.size(),
              [&](std::size_t i) { return std::pair(elements[i], Value::nil()); });
}

Value makeMap(std::span<const Value> keysAndValues) {
  return make(Kind::Map, keysAndValues.size() / 2, [&](std::size_t i) {
    return std::pair(keysAndValues[2 * i], keysAndValues[2 * i + 1]);
  });
}

Int rank(Value collection, Value key) {
  Path path(collection);
  Int below = search(path, Key::of(key)).index;
  for (Word level = 0; level < path.depth(); ++level) {
    for (const Value child :
         std::span(path.node(level).as<Branch>()->children(), path.slot(level))) {
      below += countOf(child);
    }
  }
  return below;
}

Value keyAt(Value collection, Int position) {
  const Value leaf = leafAt(collection, position);
  return keyIn(leaf, position);
}

Value valueAt(Value map, Int position) {
  const Value leaf = leafAt(map, position);
  return readSlot(valuesOf(leaf)[position], leaf.isOwned(), Access::Share);
}

Value slice(Value collection, Int start, Int end) {
  return start == end ? ownedEmpty(collection.kind())
                      : settle(Tree::slice(opened(collection), start, end));
}

std::pair<Value, Value> split(Value collection, Int position) {
  collection = opened(collection);
  return {settle(Tree::take(collection, position)), settle(Tree::drop(collection, position))};
}

} // namespace pavo::sorted
