// Two ways round the search of a tree. Its root's notes hold one or the other. Either may fail, at
// a constant cost, and then the tree is searched.
//
// The *bookmark* is the way that the last search went, for an `insert` or `remove` of the same key
// that follows it. The *index* (sorted_index.h) is for a tree that is searched much more often than
// it gains or loses a key: searches earn it credits, edits use them up, and enough of them buy one.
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

// A bookmark has the slot at each level, the root's highest, and then the place in the leaf.
inline constexpr int kSlotBits = 5;
inline constexpr int kPlaceBits = 6;
static_assert(limits::kSortedFanOut <= 1 << kSlotBits && limits::kSortedLeaf < 1 << kPlaceBits);

// Gives the tree an index, if it is of a size for one.
[[gnu::noinline]] void addIndex(Value tree);

// For a tree that can take notes, and has no index.
inline void earnCredit(Value tree) {
  if (++notesOf(tree).credits >= countOf(tree) * limits::kSearchesPerIndexed) [[unlikely]] {
    addIndex(tree);
  }
}

// For a tree with no index, after a search that took these slots.
inline void noteSearch(Value tree, Word slots, Int place) {
  if (Notes& notes = notesOf(tree); !notes.has(Shortcut::ReadOnly)) {
    notes.setBookmark(slots << kPlaceBits | static_cast<Word>(place));
    earnCredit(tree);
  }
}

// Searches for a key that the index could neither find nor rule out, and records it if it is there.
[[gnu::noinline]] bool searchForIndex(Value tree, Key key, Word hash, Spot& spot);

// For a tree with an index. Tells whether it has the key, and if so sets the spot.
[[gnu::always_inline]] inline bool locateByIndex(Value tree, const Key& key, Spot& spot) {
  ++notesOf(tree).credits;
  const Word hash = hashOf(key);
  const Index::Answer answer = indexOf(tree)->lookUp(key, hash, spot);
  if (answer == Index::Answer::Unknown) [[unlikely]] {
    Spot searched;
    const bool found = searchForIndex(tree, key, hash, searched);
    spot = searched;
    return found;
  }
  spot.leaf.tag &= tree.tag | ~tags::kOwned;
  return answer == Index::Answer::Found;
}

// Takes the path along the bookmark, and tells whether that is the key's place. The keys around the
// place decide, so a bookmark that an edit has put out of date does no harm.
[[gnu::always_inline]] inline bool followBookmark(Path& path, const Key& key, Place& place) {
  const Word bookmark = notesOf(path.tip()).bookmark();
  notesOf(path.tip()).dropShortcut();
  while (path.tip().isTree()) {
    const Branch& branch = *path.tip().as<Branch>();
    const Word slots = bookmark >> std::min(kPlaceBits + kSlotBits * (branch.height - 1), 63);
    path.descend(std::min<Word>(slots % (1 << kSlotBits), branch.size - 1));
  }
  const Value leaf = path.tip();
  place.index = static_cast<Int>(bookmark % (1 << kPlaceBits));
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
    kept_.credits = std::max<Int>(kept_.credits - (change != 0 ? limits::kSearchesPerEdit : 0), 0);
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
