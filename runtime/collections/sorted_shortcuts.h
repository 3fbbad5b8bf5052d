// Two ways to an entry of a tree without a search. Both live in the root's notes. Either may
// miss, at a constant cost, and then the tree is searched; so no input can make them slow.
//
// The bookmark is the entry last found in an owned tree, for the `insert` that follows in counting.
// The index is a hash table of entries found before, for keys that are slow to compare: strings
// and short arrays of ints. A tree gets one once its own searches have paid for it.
#pragma once

#include "runtime/collections/path.h"

namespace pavo::sorted {

struct Spot {
  const Value* leaf = nullptr; // its slot in a branch; null if there is no shortcut
  Int index = 0;
};

namespace shortcuts {

inline Notes notesOf(Value collection) {
  return collection.isTree() ? collection.as<Branch>()->notes : Notes();
}

inline bool hasIndex(Value collection) {
  return collection.isTree() && collection.as<Branch>()->notes.has(Notes::Shortcut::Index);
}

// In both, the whole path to the leaf is owned if the root is.
Spot lookUp(Value indexed, Value key);
Spot bookmarked(Value owned, Value key);

// Notes that a search of a tree has found `key`.
void remember(const Path& path, Int index, Value key);

// Lets the index, and the credits towards one, outlive an edit of one leaf. Of the branches just
// above the leaves, such an edit rebuilds only the leaf's parent, unless that gets too small.
// `Tree` sets the old parent's size to 0, which makes the index's entries for it miss.
class IndexKeeper {
public:
  // `notes` are those that the path's root had before it was opened.
  IndexKeeper(const Path& path, const Notes& notes, bool removes);

  Value handTo(Value result) const {
    if (result.isTree() && result.isOwned()) {
      result.as<Branch>()->notes = kept_;
    }
    return result;
  }

private:
  Notes kept_;
};

} // namespace shortcuts
} // namespace pavo::sorted
