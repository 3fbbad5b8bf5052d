// Each edit searches for its leaf, edits that, and has the tree take in the result.
#include "runtime/collections/sorted.h"

#include "runtime/collections/order.h"
#include "runtime/collections/sorted_search.h"
#include "runtime/collections/sorted_shortcuts.h"
#include "runtime/collections/sorted_tree.h"

#include <numeric>

namespace pavo::sorted {
namespace {

// `entryAt` gives each of `count` pairs of a key and a value.
template <class Entries>
Value make(Kind kind, std::size_t count, Entries entryAt) {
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

bool endsInLastLeaf(const Path& path) {
  for (Word level = 0; level < path.depth(); ++level) {
    if (path.slot(level) + 1 < path.node(level).as<Branch>()->size) {
      return false;
    }
  }
  return true;
}

Pieces splitAndInsert(const Path& path, Int index, const Entry& entry) {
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
  return index <= middle
             ? Pieces(insertInLeaf(left, index, entry.key, entry.value), right)
             : Pieces(left, insertInLeaf(right, index - middle, entry.key, entry.value));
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
  return placeAmongPacked(leaf, key).found;
}

// Ints get their own copy of an operation, in which every question about the key is settled.
template <class Operation>
[[gnu::always_inline]] inline auto withKey(Value key, Operation operation) {
  return key.tag == tags::shape(Kind::Int) ? operation(Key::ofInt(key.asInt()))
                                           : operation(Key::of(key));
}

[[gnu::noinline]] bool searchForIndex(Value tree, const Key& key, Word hash, Spot& spot) {
  Index& index = *shortcuts::indexOf(tree);
  index.advance(tree);
  const Value leaf = descend(tree, key, [](Word) {});
  const Place place = placeIn(leaf, key);
  spot = {leaf, place.index};
  if (place.found) {
    index.record(hash, spot);
  }
  return place.found;
}

[[gnu::always_inline]] inline bool locateByIndex(Value tree, const Key& key, Spot& spot) {
  ++shortcuts::notesOf(tree).credits;
  const Word hash = hashOf(key);
  const Index::Answer answer = shortcuts::indexOf(tree)->lookUp(key, hash, spot);
  if (answer == Index::Answer::Unknown) [[unlikely]] {
    Spot searched;
    const bool found = searchForIndex(tree, Key(key), hash, searched);
    spot = searched;
    return found;
  }
  spot.leaf.tag &= tree.tag | ~tags::kOwned;
  return answer == Index::Answer::Found;
}

// Tells whether the collection has the key, and if so sets the spot.
[[gnu::always_inline]] inline bool locate(Value collection, const Key& key, Spot& spot) {
  if (collection.isTree() && shortcuts::indexOf(collection) != nullptr) {
    return locateByIndex(collection, key, spot);
  }
  Word slots = 0;
  const Value leaf =
      descend(collection, key, [&](Word slot) { slots = slots << shortcuts::kSlotBits | slot; });
  const Place place = placeIn(leaf, key);
  if (collection.isTree()) {
    shortcuts::noteSearch(collection, slots, place.index);
  }
  spot = {leaf, place.index};
  return place.found;
}

[[gnu::noinline]] bool searchFor(Value collection, Value key) {
  return withKey(key, [&](const Key& sought) __attribute__((always_inline)) {
    Spot spot;
    return locate(collection, sought, spot);
  });
}

[[gnu::always_inline]] inline Place placeForEdit(Path& path, const Key& key) {
  if (path.tip().isTree() && shortcuts::notesOf(path.tip()).has(Notes::Shortcut::Bookmark)) {
    if (Place place; shortcuts::followBookmark(path, key, place)) {
      return place;
    }
    path.climbToRoot();
  }
  return search(path, key);
}

// Puts an edited leaf in the place of the path's tip, if that is owned and the tree keeps its
// structure. `index` is where an entry came or went.
[[gnu::always_inline]] inline bool replaceInPlace(const Path& path, Value leaf, Int index) {
  if (!path.tip().isOwned() || Policy::isSparse(leaf)) {
    return false;
  }
  if (index == 0) {
    const Policy::Index least = Policy::indexOf(leaf);
    if (!abbreviation::isExact(least.abbreviation)) {
      return false; // a branch may have no room for the key
    }
    for (Word level = path.depth(); level-- > 0;) {
      Policy::setIndex(*path.node(level).as<Branch>(), path.slot(level), least);
      if (path.slot(level) > 0) {
        break;
      }
    }
  }
  const Int change = leaf.flatCount() - path.tip().flatCount();
  for (Word level = 0; level < path.depth(); ++level) {
    path.node(level).as<Branch>()->count += change;
  }
  path.node(path.depth() - 1).as<Branch>()->children()[path.slot(path.depth() - 1)] = leaf;
  return true;
}

[[gnu::noinline]] Value addEntry(const Path& path, Int index, const Key& key, Value value) {
  const bool hasRoom = path.tip().flatCount() < limits::kSortedLeaf;
  if (path.depth() == 0 && hasRoom) {
    return insertInLeaf(path.tip(), index, key, value);
  }
  const shortcuts::NoteKeeper notes(path, 1);
  const Value leaf = hasRoom ? insertInLeaf(path.tip(), index, key, value) : Value::nil();
  if (hasRoom && replaceInPlace(path, leaf, index)) {
    if (notes.index() != nullptr) {
      notes.index()->record(hashOf(key), {leaf, index});
    }
    return notes.handTo(path.root());
  }
  if (notes.index() != nullptr) {
    notes.index()->noteNewKey(hashOf(key));
  }
  return notes.handTo(
      Tree::replaceLeaf(path, hasRoom ? Pieces(leaf) : splitAndInsert(path, index, {key, value})));
}

[[gnu::noinline]] Value replaceSharedValue(const Path& path, Int index, Value value) {
  const Value copy = copyLeaf(path.tip());
  valuesOf(copy)[index] = value;
  if (path.depth() == 0) {
    return copy;
  }
  const shortcuts::NoteKeeper notes(path, 0);
  return notes.handTo(Tree::replaceLeaf(path, Pieces(copy)));
}

[[gnu::always_inline]] inline Value insertKey(Value root, const Key& key, Value value) {
  const bool isIndexed = root.isTree() && shortcuts::indexOf(root) != nullptr;
  if (Spot spot;
      isIndexed && root.isOwned() && locateByIndex(root, key, spot) && spot.leaf.isOwned()) {
    if (root.is(Kind::Map)) {
      valuesOf(spot.leaf)[spot.index] = value;
    }
    return root;
  }
  const bool wasSought = root.isTree() && shortcuts::notesOf(root).has(Notes::Shortcut::Bookmark);
  Path path(root);
  const Place place = placeForEdit(path, key);
  if (!place.found) {
    return addEntry(path, place.index, key, value);
  }
  if (root.is(Kind::Map)) {
    if (!path.tip().isOwned()) {
      return replaceSharedValue(path, place.index, value);
    }
    valuesOf(path.tip())[place.index] = value;
  }
  if (root.isTree() && root.isOwned() && !isIndexed && !wasSought) {
    shortcuts::earnCredit(root);
  }
  return root;
}

[[gnu::noinline]] Value searchAndInsert(Value collection, Value key, Value value) {
  return withKey(key, [&](const Key& inserted) __attribute__((always_inline)) {
    return insertKey(plain(collection), inserted, value);
  });
}

Value removeEntry(const Path& path, Int index) {
  const shortcuts::NoteKeeper notes(path, -1);
  if (path.tip().flatCount() == 1) {
    return notes.handTo(settle(Tree::replaceLeaf(path, Pieces())));
  }
  const Value leaf = removeFromLeaf(path.tip(), index);
  if (path.depth() == 0) {
    return leaf;
  }
  if (!replaceInPlace(path, leaf, index)) {
    return notes.handTo(settle(Tree::replaceLeaf(path, Pieces(leaf))));
  }
  if (notes.index() != nullptr) {
    notes.index()->remember(leaf);
  }
  return notes.handTo(settle(path.root()));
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

bool contains(Value collection, Value key) {
  if (collection.layout() == Layout::Ints && key.is(Kind::Int)) {
    return containsInt(collection, key.asInt());
  }
  return searchFor(collection, key);
}

std::optional<Value> find(Value map, Value key, Access access) {
  Spot spot;
  if (!withKey(key, [&](const Key& sought)
                        __attribute__((always_inline)) { return locate(map, sought, spot); })) {
    return std::nullopt;
  }
  return readSlot(valuesOf(spot.leaf)[spot.index], spot.leaf.isOwned(), access);
}

Value insert(Value collection, Value key, Value value) {
  const Int count = collection.flatCount();
  if (collection.is(Kind::Set) && collection.layout() == Layout::Ints &&
      key.tag == tags::shape(Kind::Int) && count > 0 && count < limits::kSortedLeaf) {
    const Place place = placeAmongPacked(collection, key.asInt());
    return place.found ? collection
                       : insertInLeaf(collection, place.index, Key::ofInt(key.asInt()), value);
  }
  return searchAndInsert(collection, key, value);
}

Value remove(Value collection, Value key) {
  Path path(plain(collection));
  const Place place = placeForEdit(path, Key::of(key));
  return place.found ? removeEntry(path, place.index) : path.root();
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
