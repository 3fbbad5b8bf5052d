// Forms are ordinary values with an origin in the tag, so a form keeps its place in the source on
// its way through a macro. An operation that changes a collection gives one with no origin.
#pragma once

#include "runtime/value/value.h"

#include <span>

namespace pavo {

// 0 for a flat collection, a function, a cell or an opaque, whose tags are full.
OriginId originOf(Value form);

// A flat collection, even an empty one, becomes the only child of a branch. A function, a cell or
// an opaque stays as it is. Collections never pack an item or key that has an origin.
Value withOrigin(Value form, OriginId origin);

} // namespace pavo
