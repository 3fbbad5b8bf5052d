// What several groups of builtins need of collections.
#pragma once

#include "runtime/collections/sequence.h"
#include "runtime/memory/buffer.h"
#include "runtime/os/search.h"

#include <cstring>
#include <limits>
#include <string_view>

namespace pavo::builtins {

// The array of two items.
inline Value makePair(std::pair<Value, Value> items) {
  const Value both[] = {items.first, items.second};
  return seq::fromItems(Kind::Array, both);
}

// Whether a sequence may grow by `more` items.
inline bool hasRoom(Value sequence, Int more) {
  return countOf(sequence) <= std::numeric_limits<Int>::max() - more;
}

// All of a string or bytes in one piece: itself if it is one, else a collected copy.
std::string_view flatten(Value stringOrBytes);

// Where `match`, which is not empty, first occurs in `octets`, or null. Linear on any input.
inline const char* findOctets(std::string_view octets, std::string_view match) {
  return static_cast<const char*>(match.size() == 1
                                      ? std::memchr(octets.data(), match[0], octets.size())
                                      : os::searchMemory(octets, match));
}

// `x` with that many digits after the point, and no exponent.
void appendFixed(Buffer& out, double x, Int decimals);

} // namespace pavo::builtins
