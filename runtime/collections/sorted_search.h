// Finding a key's place in a set or map.
#pragma once

#include "runtime/collections/path.h"

namespace pavo::sorted {

struct Place {
  Int index; // of the first key in the leaf that is not below the one sought
  bool found;
};

// Takes the path down to the leaf where the key is or belongs. O(log n).
Place search(Path& path, Value key);

} // namespace pavo::sorted
