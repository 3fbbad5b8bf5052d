// The hash of a key, for the index of a set or map.
#pragma once

#include "runtime/collections/sorted_key.h"

namespace pavo::sorted {

// Only the upper half of the result is well mixed.
constexpr Word mix(Word word) {
  return (word ^ word >> 32) * 0x9e3779b97f4a7c15;
}

// Equal values have equal hashes, whatever their layouts. It reads only a bounded part of a value.
Word hashOfContent(Value value);

inline Word hashOf(const Key& key) {
  return mix(key.isExact() ? key.abbreviation : hashOfContent(key.value));
}

} // namespace pavo::sorted
