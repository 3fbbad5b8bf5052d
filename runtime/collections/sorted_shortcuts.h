// Two ways round the search of a tree. Its root's notes hold one or the other. Either may fail, at
// a constant cost, and then the tree is searched.
//
// The *bookmark* is the way that the last search went, for an `insert` or `remove` of the same key
// that follows it. After a new greatest key it is the end of the tree, for keys that ascend.
// If two lookups in a row have ended side by side, the next first tries the keys around it.
//
// The *index* (sorted_index.h) is for a tree that is searched much more often than it gains or
// loses a key: searches earn it credits, edits use them up, and enough of them buy one.
#pragma once

#include "runtime/collections/sorted_index.h"

namespace pavo::sorted::shortcuts {

using Shortcut = Notes::Shortcut;

inline Notes& notesOf(Value tree) {
  return tree.as<Branch>()->notes;
}

inline Index* indexOf(Value tree) {
  return notesOf(tree).target<Index>(Shortcut::Index);
}

// The slot at each level, the root's highest, and then the place in the leaf. It may be out of
// date, which does no harm, since the keys around that place decide whether it is the right one.
struct Bookmark {
  static constexpr int kSlotBits = 5;
  static constexpr int kPlaceBits = 6;
  static_assert(limits::kSortedFanOut <= 1 << kSlotBits && limits::kSortedLeaf < 1 << kPlaceBits);

  Word bits = 0;

  // Leads to the last leaf of any tree.
  static Bookmark inLastLeaf(Int place) { return Bookmark{~Word{0}}.withPlace(place); }

  Bookmark withSlot(Word slot) const { return {bits << kSlotBits | slot}; }
  Bookmark withPlace(Int place) const { return {bits << kPlaceBits | static_cast<Word>(place)}; }
  Bookmark movedTo(Int place) const { return Bookmark{bits >> kPlaceBits}.withPlace(place); }
  bool isNextTo(Bookmark other) const { return bits - other.bits + 1 <= 2; }
  Int place() const { return static_cast<Int>(bits % (1 << kPlaceBits)); }

  // So `descend` can follow one as it does a key.
  friend Word slotFor(const Branch& branch, Bookmark bookmark) {
    const Word slots = bookmark.bits >> (kPlaceBits + kSlotBits * (branch.height - 1)) % 64;
    return std::min<Word>(slots % (1 << kSlotBits), branch.size - 1);
  }
};

// For a tree that has one.
inline Bookmark takeBookmark(Value tree) {
  const Bookmark bookmark{notesOf(tree).bookmark()};
  notesOf(tree).dropShortcut();
  return bookmark;
}

// Whether one more search pays for an index. Where the root's children are leaves and its keys are
// exact, a search is hardly slower than the index.
inline bool isIndexDue(Value tree) {
  Branch& root = *tree.as<Branch>();
  const Int credits = root.notes.credits + 1;
  if (credits < root.count * limits::kSearchesPerIndexed) [[likely]] {
    return false;
  }
  const bool isQuick = root.height == 1 && !root.hasLeastKeys();
  return (!isQuick || credits >= root.count * limits::kQuickSearchesPerIndexed) &&
         root.count >= limits::kLeastIndexed && root.count <= limits::kMostIndexed;
}

[[gnu::noinline]] void addIndex(Value tree);

// For a tree that can take notes, and has no index.
inline void earnCredit(Value tree) {
  if (isIndexDue(tree)) [[unlikely]] {
    addIndex(tree);
  }
  ++notesOf(tree).credits;
}

inline void payForEdit(Notes& notes) {
  notes.credits = std::max<Int>(notes.credits - limits::kSearchesPerEdit, 0);
}

// For a tree with no index, after a search.
inline void noteSearch(Value tree, Bookmark way) {
  if (Notes& notes = notesOf(tree); !notes.has(Shortcut::ReadOnly)) {
    notes.setBookmark(way.bits, way.isNextTo({notes.bookmark()}));
    ++notes.credits;
  }
}

// Searches for a key that the index could neither find nor rule out, and records it if it is there.
[[gnu::noinline]] bool searchForIndex(Value tree, Key key, Word hash, Spot& spot);

// An index's answer earns a credit, and its leaf is owned only if the root still is.
[[gnu::always_inline]] inline Index::Answer accept(Value tree, Index::Answer answer, Spot& spot) {
  if (answer != Index::Answer::Unknown) [[likely]] {
    ++notesOf(tree).credits;
    spot.leaf.tag &= tree.tag | ~tags::kOwned;
  }
  return answer;
}

// For any collection and any key. Unknown unless the one has an index and the other is inexact.
[[gnu::always_inline]] inline Index::Answer findByContent(Value collection, Value key, Spot& spot) {
  Index* index = collection.isTree() ? indexOf(collection) : nullptr;
  return index != nullptr && isPlainlyInexact(key)
             ? accept(collection, index->lookUpContent(key, spot), spot)
             : Index::Answer::Unknown;
}

// These two are for a tree with an index.
template <class AnyKey>
[[gnu::always_inline]] inline Index::Answer askIndex(Value tree, const AnyKey& key, Word hash,
                                                     Spot& spot) {
  return accept(tree, indexOf(tree)->lookUp(key, hash, spot), spot);
}

// Tells whether the tree has the key, and if so sets the spot.
[[gnu::always_inline]] inline bool locateByIndex(Value tree, const Key& key, Spot& spot) {
  const Word hash = hashOf(key);
  const Index::Answer answer = askIndex(tree, key, hash, spot);
  if (answer == Index::Answer::Unknown) [[unlikely]] {
    Spot searched;
    const bool found = searchForIndex(tree, key, hash, searched);
    spot = searched;
    return found;
  }
  return answer == Index::Answer::Found;
}

// Takes the path along the bookmark, and tells whether that is the key's place.
[[gnu::always_inline]] inline bool followBookmark(Path& path, const Key& key, Place& place) {
  const Bookmark bookmark = takeBookmark(path.tip());
  const Value leaf =
      descend(path.tip(), bookmark, [&](Branch&, Word slot) { path.descend(slot); }, false);
  place.index = bookmark.place();
  if (place.index >= leaf.flatCount()) {
    return false;
  }
  const int order = orderIn(leaf, place.index, key);
  place.found = order == 0;
  return place.found || (order > 0 && place.index > 0 && orderIn(leaf, place.index - 1, key) < 0);
}

// Carries an owned tree's notes across an edit of one leaf, which may make a new root.
class NoteKeeper {
public:
  // The leaf is to gain `change` entries: 1, 0 or -1.
  NoteKeeper(const Path& path, Int change) {
    if (path.depth() == 0 || !path.node(0).isOwned()) {
      return;
    }
    kept_ = notesOf(path.node(0));
    if (change != 0) {
      payForEdit(kept_);
    }
    if (kept_.has(Shortcut::Index)) {
      prepareIndex(path, change);
    }
  }

  // Null if the result is to have none.
  Index* index() const { return kept_.target<Index>(Shortcut::Index); }

  Value handTo(Value result) const {
    if (result.isTree() && result.isOwned()) {
      notesOf(result) = kept_;
    }
    return result;
  }

private:
  void prepareIndex(const Path& path, Int change);

  Notes kept_;
};

} // namespace pavo::sorted::shortcuts
