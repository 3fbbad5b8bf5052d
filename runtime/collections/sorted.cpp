// Each edit searches for its leaf, edits that, and has the tree take in the result.
#include "runtime/collections/sorted.h"

#include "runtime/collections/order.h"
#include "runtime/collections/sorted_search.h"
#include "runtime/collections/sorted_shortcuts.h"
#include "runtime/collections/sorted_tree.h"

#include <numeric>

namespace pavo::sorted {
namespace {

// `entryAt` gives each of `count` entries.
template <class Entries>
Value make(Kind kind, std::size_t count, Entries entryAt) {
  const auto order = [&](std::size_t i, std::size_t j) {
    return compare(entryAt(i).key, entryAt(j).key);
  };
  std::size_t ascending = std::min<std::size_t>(count, 1);
  while (ascending < count && order(ascending - 1, ascending) < 0) {
    ++ascending;
  }
  Builder builder(kind);
  if (ascending == count) {
    for (std::size_t i = 0; i < count; ++i) {
      builder.add(entryAt(i));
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
      builder.add(entryAt(positions[i]));
    }
  }
  return builder.finish();
}

bool endsInLastLeaf(const Path& path) {
  for (Word level = 0; level < path.depth(); ++level) {
    if (path.slot(level) + 1 < path.node(level).as<Branch>()->size) {
      return false;
    }
  }
  return true;
}

Pieces splitAndInsert(const Path& path, Int index, Entry entry) {
  const Value leaf = path.tip();
  const Int count = leaf.flatCount();
  if (index == count && endsInLastLeaf(path)) { // ascending keys leave full leaves behind
    return Pieces(leaf, makeLeaf(leaf.kind(), {&entry, 1}));
  }
  const Int middle = count / 2;
  const Int room = leaf.isOwned() ? limits::kSortedLeaf / 2 : 0;
  const Value right = gatherLeaf({{leaf, middle, count}}, room);
  const bool keepsBuffer = leaf.isOwned() && leaf.layout() != Layout::Values && !isRecord(leaf) &&
                           count + leaf.room() == limits::kSortedLeaf;
  const Value left = keepsBuffer ? resized(leaf, middle, limits::kSortedLeaf - middle)
                                 : gatherLeaf({{leaf, 0, middle}}, room);
  return index <= middle ? Pieces(insertInLeaf(left, index, entry), right)
                         : Pieces(left, insertInLeaf(right, index - middle, entry));
}

bool containsInt(Value leaf, Int key) {
  const Int* keys = leaf.as<Int>();
  const Int count = leaf.flatCount();
  // The caller branches on the answer, so it matters how soon that comes: these loads overlap.
  constexpr Int kMostScanned = 12;
  if (count <= kMostScanned) {
    bool found = false;
    for (Int i = 0; i < count; ++i) {
      found |= keys[i] == key;
    }
    return found;
  }
  return placeAmongInts(leaf, key).found;
}

[[gnu::noinline]] bool searchFor(Value collection, Value key) {
  if (shortcuts::hasIndex(collection) && shortcuts::lookUp(collection, key).leaf != nullptr) {
    return true;
  }
  Path path(collection);
  const Place place = search(path, key);
  if (place.found && path.depth() > 0) {
    shortcuts::remember(path, place.index, key);
  }
  return place.found;
}

Value addEntry(const Path& path, Int index, Entry entry) {
  return path.tip().flatCount() < limits::kSortedLeaf
             ? Tree::replaceLeaf(path, insertInLeaf(path.tip(), index, entry))
             : Tree::replaceLeaf(path, splitAndInsert(path, index, entry));
}

Value replaceValue(const Path& path, Int index, Value value) {
  const Value leaf = path.tip();
  if (leaf.is(Kind::Set)) {
    return path.root();
  }
  if (leaf.isOwned()) {
    valuesOf(leaf)[index] = value;
    return path.root();
  }
  const Value copy = copyLeaf(leaf);
  valuesOf(copy)[index] = value;
  return Tree::replaceLeaf(path, copy);
}

[[gnu::noinline]] Value searchAndInsert(Value collection, Value key, Value value) {
  const Notes notes = shortcuts::notesOf(collection);
  if (collection.isOwned() && collection.isTree()) {
    const Spot spot = shortcuts::hasIndex(collection) ? shortcuts::lookUp(collection, key)
                                                      : shortcuts::bookmarked(collection, key);
    if (spot.leaf != nullptr) {
      if (collection.is(Kind::Map)) {
        valuesOf(*spot.leaf)[spot.index] = value;
      }
      return collection;
    }
  }
  Path path(opened(collection));
  const Place place = search(path, key);
  const shortcuts::IndexKeeper index(path, notes, false);
  return index.handTo(place.found ? replaceValue(path, place.index, value)
                                  : addEntry(path, place.index, {key, value}));
}

Value removeEntry(const Path& path, Int index) {
  return settle(path.tip().flatCount() == 1
                    ? Tree::replaceLeaf(path, Pieces())
                    : Tree::replaceLeaf(path, removeFromLeaf(path.tip(), index)));
}

} // namespace

Value makeSet(std::span<const Value> elements) {
  return make(Kind::Set, elements.size(), [&](std::size_t i) { return Entry{elements[i], {}}; });
}

Value makeMap(std::span<const Value> keysAndValues) {
  return make(Kind::Map, keysAndValues.size() / 2,
              [&](std::size_t i) { return Entry{keysAndValues[2 * i], keysAndValues[2 * i + 1]}; });
}

bool contains(Value collection, Value key) {
  if (collection.layout() == Layout::Ints && key.is(Kind::Int)) {
    return containsInt(collection, key.asInt());
  }
  return searchFor(collection, key);
}

std::optional<Value> find(Value map, Value key, Access access) {
  if (shortcuts::hasIndex(map)) {
    if (const Spot spot = shortcuts::lookUp(map, key); spot.leaf != nullptr) {
      return readSlot(valuesOf(*spot.leaf)[spot.index], map.isOwned(), access);
    }
  }
  Path path(map);
  const Place place = search(path, key);
  if (!place.found) {
    return std::nullopt;
  }
  if (path.depth() > 0) {
    shortcuts::remember(path, place.index, key);
  }
  return readSlot(valuesOf(path.tip())[place.index], path.tip().isOwned(), access);
}

Value insert(Value collection, Value key, Value value) {
  const Int count = collection.flatCount();
  if (collection.is(Kind::Set) && collection.layout() == Layout::Ints && key.is(Kind::Int) &&
      count > 0 && count < limits::kSortedLeaf) {
    const Place place = placeAmongInts(collection, key.asInt());
    return place.found ? collection : insertInLeaf(collection, place.index, {key, value});
  }
  return searchAndInsert(collection, key, value);
}

Value remove(Value collection, Value key) {
  const Notes notes = shortcuts::notesOf(collection);
  Path path(opened(collection));
  const Place place = search(path, key);
  const shortcuts::IndexKeeper index(path, notes, place.found);
  return index.handTo(place.found ? removeEntry(path, place.index) : path.root());
}

Int rank(Value collection, Value key) {
  Path path(collection);
  Int below = search(path, key).index;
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
