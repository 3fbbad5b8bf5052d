// Two ways to an entry of a tree without a search. Both live in the root's `extra`. Either may
// miss, at a constant cost, and then the tree is searched; so no input can make them slow.
//
// The bookmark is the entry last found in an owned tree, for the `insert` that follows in counting.
// The index is a hash table of entries found before, for keys that are slow to compare: strings
// and short arrays of ints. A tree gets one when enough searches have been made to pay for it.
#pragma once

#include "runtime/collections/path.h"

namespace pavo::sorted {

struct Spot {
  const Value* leaf = nullptr; // its slot in a branch; null if there is no shortcut
  Int index = 0;
};

namespace shortcuts {

inline constexpr Word kIsBookmark = 1;

inline Word notesOf(Value collection) {
  return collection.isTree() ? collection.as<Branch>()->extra : 0;
}

inline bool hasIndex(Value collection) {
  return notesOf(collection) != 0 && (notesOf(collection) & kIsBookmark) == 0;
}

// In both, the whole path to the leaf is owned if the root is.
Spot lookUp(Value indexed, Value key);
Spot bookmarked(Value owned, Value key);

// Notes that a search of a tree has found `key`.
void remember(const Path& path, Int index, Value key);

// Lets the index outlive an edit of one leaf. Such an edit rebuilds no lowest branch but the leaf's
// parent, unless that gets too small. `Tree` empties the parent, and so voids the entries for it.
class IndexKeeper {
public:
  // `notes` are those that the path's root had before it was opened.
  IndexKeeper(const Path& path, Word notes, bool removes);

  Value handTo(Value result) const {
    if (index_ != 0 && result.isTree() && result.isOwned()) {
      result.as<Branch>()->extra = index_;
    }
    return result;
  }

private:
  Word index_ = 0;
};

} // namespace shortcuts
} // namespace pavo::sorted
