// What several groups of builtins need of collections.
#pragma once

#include "runtime/collections/sequence.h"

#include <string_view>

namespace pavo::builtins {

// The array of two items.
inline Value makePair(std::pair<Value, Value> items) {
  const Value both[] = {items.first, items.second};
  return seq::fromItems(Kind::Array, both);
}

// What may not reach 2^63: the items of a sequence, and the octets of a string.
Int sizeOf(Value sequence);

// Whether a sequence may grow by `more`, as `sizeOf` counts.
bool hasRoom(Value sequence, Int more);

// All of a string or bytes in one piece: itself if it is one, else a collected copy.
std::string_view flatten(Value stringOrBytes);

// Text from outside the program, with U+FFFD for whatever is not UTF-8.
Value stringFromSystem(std::string_view octets);

} // namespace pavo::builtins
