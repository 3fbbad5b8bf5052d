// Finding a key's place in a set or map.
#pragma once

#include "runtime/collections/path.h"

namespace pavo::sorted {

struct Place {
  Int index; // of the first key in the leaf that is not below the one sought
  bool found;
};

// For a leaf of packed ints that is not empty.
[[gnu::always_inline]] inline Place placeAmongInts(Value leaf, Int key) {
  const Int* keys = leaf.as<Int>();
  const Int count = leaf.flatCount();
  const auto holds = [&](Int i) { return keys[i] <= key; };
  const Int index =
      count <= 8 ? lastWhere<8>(count, holds) : lastWhere<limits::kSortedLeaf>(count, holds);
  return {index + (keys[index] < key), keys[index] == key};
}

// Takes the path down to the leaf where the key is or belongs. O(log n).
Place search(Path& path, Value key);

} // namespace pavo::sorted
