// A record is a leaf of a map that holds only its values. Its keys, all keywords, are those of its
// *shape*, which it shares with every record that has the same keys. Only the compiler makes
// shapes. The runtime keeps a record's shape when it replaces a value, and gives an ordinary leaf
// for any other change.
#pragma once

#include "runtime/value/name.h"

namespace pavo::record {

// No other map has this layout. The tag's `room` is the number of the shape.
inline constexpr Layout kLayout = Layout::Floats;

constexpr Word tagFor(Word shape, Word count) {
  return tags::flat(Kind::Map, kLayout, count, shape);
}

// Its keys, ascending.
using Shape = const Name* const*;

extern "C" {
// The running program's shapes, by number. share/gdb/pavo.py reads them too.
extern const Shape* pavo_shapes;
}

inline bool is(Value value) {
  return (value.tag & tags::kShapeMask) == tags::shape(Kind::Map, kLayout);
}

inline Shape shapeOf(Value record) {
  return pavo_shapes[record.room()];
}

// An owned record of the same shape. O(n).
Value copy(Value record);

} // namespace pavo::record
