// Each edit finds its leaf, edits that, and has the tree take in the result.
#include "runtime/collections/sorted_edit.h"

#include "runtime/collections/sorted.h"
#include "runtime/collections/sorted_shortcuts.h"
#include "runtime/collections/sorted_tree.h"

namespace pavo::sorted {
namespace {

// A shared leaf without room is probably the copy that an earlier edit made, and will be copied
// again. Halving it makes those copies cheaper, provided that the halves are too large to merge.
bool isWorthHalving(const Path& path) {
  const Value leaf = path.tip();
  return !leaf.isOwned() && path.depth() > 0 && leaf.room() == 0 &&
         leaf.flatCount() / 2 > Policy::kMostInSparse;
}

Pieces splitAndInsert(const Path& path, Int index, const Key& key, Value value) {
  const Value leaf = path.tip();
  const Int count = leaf.flatCount();
  if (index == limits::kSortedLeaf && isLastLeaf(path.root(), leaf)) {
    const Entry entry{key, value}; // ascending keys leave full leaves behind
    const Int room = leaf.isOwned() ? limits::kSortedLeaf - 1 : 0;
    return Pieces(leaf, makeLeaf(leaf.kind(), {&entry, 1}, room));
  }
  const Int middle = count / 2;
  const bool goesLeft = index <= middle;
  const auto half = [&](Int start, Int end, bool grows) {
    return gatherLeaf({{leaf, start, end}}, leaf.isOwned() ? limits::kSortedLeaf / 2 : Int{grows});
  };
  const Value right = half(middle, count, !goesLeft);
  const bool keepsBuffer = leaf.isOwned() && leaf.layout() != Layout::Values && !isRecord(leaf) &&
                           count + leaf.room() == limits::kSortedLeaf;
  const Value left =
      keepsBuffer ? resized(leaf, middle, limits::kSortedLeaf - middle) : half(0, middle, goesLeft);
  return goesLeft ? Pieces(insertInLeaf(left, index, key, value), right)
                  : Pieces(left, insertInLeaf(right, index - middle, key, value));
}

Pieces splitAndReplace(Value leaf, Int index, Value value) {
  const Int middle = leaf.flatCount() / 2;
  const Value left = gatherLeaf({{leaf, 0, middle}});
  const Value right = gatherLeaf({{leaf, middle, leaf.flatCount()}});
  (index < middle ? valuesOf(left)[index] : valuesOf(right)[index - middle]) = value;
  return Pieces(left, right);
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

// Puts `leaf` in the place of the path's tip, where that leaves the branches' indices true. Copies
// the branches that are shared.
[[gnu::always_inline]] inline Value swapLeaf(const Path& path, Value leaf) {
  const Int change = leaf.flatCount() - path.tip().flatCount();
  Value node = leaf;
  for (Word level = path.depth(); level-- > 0;) {
    const Value parent =
        path.node(level).isOwned() ? path.node(level) : Tree::writable(path.node(level));
    parent.as<Branch>()->children()[path.slot(level)] = node;
    parent.as<Branch>()->count += change;
    node = parent;
  }
  return node;
}

// For a leaf that has a new least key. Fails unless that can be noted in place.
[[gnu::always_inline]] inline bool noteLeastKey(const Path& path, Value leaf) {
  const Policy::Index least = Policy::indexOf(leaf);
  if (!path.tip().isOwned() || !abbreviation::isExact(least.abbreviation)) {
    return false; // a branch may have no column for a key that is not exact
  }
  for (Word level = path.depth(); level-- > 0;) {
    Policy::setIndex(*path.node(level).as<Branch>(), path.slot(level), least);
    if (path.slot(level) > 0) {
      break;
    }
  }
  return true;
}

// Whether `swapLeaf` will do, after an entry came or went at `index`.
[[gnu::always_inline]] inline bool prepareSwap(const Path& path, Value leaf, Int index) {
  return !Policy::isSparse(leaf) && (index > 0 || noteLeastKey(path, leaf));
}

[[gnu::noinline]] Value addEntry(const Path& path, Int index, Key key, Value value) {
  const bool staysWhole = path.tip().flatCount() < limits::kSortedLeaf && !isWorthHalving(path);
  if (path.depth() == 0 && staysWhole) {
    return insertInLeaf(path.tip(), index, key, value);
  }
  const shortcuts::NoteKeeper notes(path, 1);
  const Value leaf = staysWhole ? insertInLeaf(path.tip(), index, key, value) : Value::nil();
  if (staysWhole && prepareSwap(path, leaf, index)) {
    if (notes.index() != nullptr) {
      notes.index()->record(hashOf(key), {leaf, index});
    }
    return notes.handTo(swapLeaf(path, leaf));
  }
  if (notes.index() != nullptr) {
    notes.index()->noteNewKey(hashOf(key));
  }
  return notes.handTo(
      Tree::replaceLeaf(path, staysWhole ? Pieces(leaf) : splitAndInsert(path, index, key, value)));
}

[[gnu::noinline]] Value replaceSharedValue(const Path& path, Int index, Value value) {
  const shortcuts::NoteKeeper notes(path, 0);
  if (isWorthHalving(path)) {
    return notes.handTo(Tree::replaceLeaf(path, splitAndReplace(path.tip(), index, value)));
  }
  const Value copy = copyLeaf(path.tip());
  valuesOf(copy)[index] = value;
  return path.depth() == 0 ? copy : notes.handTo(swapLeaf(path, copy));
}

[[gnu::always_inline]] inline Value insertWhole(Value collection, const Key& key, Value value) {
  const Value root = plain(collection);
  const bool isIndexed = root.isTree() && shortcuts::indexOf(root) != nullptr;
  if (Spot spot = {}; isIndexed && root.isOwned() && shortcuts::locateByIndex(root, key, spot) &&
                      spot.leaf.isOwned()) {
    replaceValue(spot.leaf, spot.index, value);
    return root;
  }
  const bool wasSought = root.isTree() && shortcuts::notesOf(root).has(Notes::Shortcut::Bookmark);
  Path path(root);
  const Place place = placeForEdit(path, key);
  if (!place.found) {
    return addEntry(path, place.index, key, value);
  }
  if (root.is(Kind::Map) && !path.tip().isOwned()) {
    return replaceSharedValue(path, place.index, value);
  }
  replaceValue(path.tip(), place.index, value);
  if (root.isTree() && root.isOwned() && !isIndexed && !wasSought) {
    shortcuts::earnCredit(root);
  }
  return root;
}

[[gnu::noinline]] Value removeEntry(const Path& path, Int index) {
  const shortcuts::NoteKeeper notes(path, -1);
  if (path.tip().flatCount() == 1) {
    return notes.handTo(settle(Tree::replaceLeaf(path, Pieces())));
  }
  const Value leaf = removeFromLeaf(path.tip(), index);
  if (path.depth() == 0) {
    return leaf;
  }
  if (!prepareSwap(path, leaf, index)) {
    return notes.handTo(settle(Tree::replaceLeaf(path, Pieces(leaf))));
  }
  if (notes.index() != nullptr) {
    notes.index()->remember(leaf);
  }
  return notes.handTo(settle(swapLeaf(path, leaf)));
}

struct Remove {
  template <Layout kLayout>
  [[gnu::noinline, gnu::flatten]] static Value withWord(Value collection, WordKey<kLayout> key) {
    if (!collection.isTree() && collection.flatCount() > 1 &&
        columnFor(collection, key) != nullptr) {
      const Place place = placeIn(collection, key);
      return place.found ? removeFromLeaf(collection, place.index) : collection;
    }
    return withWhole(collection, key.whole());
  }

  [[gnu::noinline, gnu::flatten]] static Value withValue(Value collection, Value value) {
    return withAbbreviated<Remove>(collection, value);
  }

  static Value withWhole(Value collection, const Key& key) {
    Path path(plain(collection));
    const Place place = placeForEdit(path, key);
    return place.found ? removeEntry(path, place.index) : path.root();
  }
};

} // namespace

[[gnu::flatten]] Value insertAnyhow(Value collection, const Key& key, Value value) {
  return insertWhole(collection, key, value);
}

[[gnu::flatten]] Value insertAnyhow(Value collection, IntKey key, Value value) {
  return insertWhole(collection, key.whole(), value);
}

[[gnu::flatten]] Value insertAnyhow(Value collection, ShortKey key, Value value) {
  return insertWhole(collection, key.whole(), value);
}

Value remove(Value collection, Value key) {
  return withKey<Remove>(collection, key);
}

} // namespace pavo::sorted
