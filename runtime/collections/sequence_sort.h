// Sorting an array by keys that have already been computed.
#pragma once

#include "runtime/value/value.h"

namespace pavo::seq {

// O(n log n), and stable. `keys` has a key for each item, at the same index. Only looks at both.
// The array has no more items than one leaf can hold.
Value sortBy(Value array, Value keys, bool descends);

} // namespace pavo::seq
