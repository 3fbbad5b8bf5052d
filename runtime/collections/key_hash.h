// The hash of a key, for the index of a set or map.
#pragma once

#include "runtime/collections/sorted_key.h"

namespace pavo::sorted {

// Only the upper half of the result is well mixed.
constexpr Word mix(Word word) {
  return (word ^ word >> 32) * 0x9e3779b97f4a7c15;
}

// Equal values have equal hashes, whatever their layouts. It reads only a bounded part of a value.
[[gnu::noinline]] Word hashOfContent(Value value);

// The index takes its bucket from bit 32 up, and its fingerprint from the highest byte. Programs
// tend to use neighbouring keys together, so the last four bits of a key's content are not mixed
// in: they choose among sixteen adjacent buckets.
inline Word hashOf(const Key& key) {
  if (!key.isExact()) {
    return mix(hashOfContent(key.value));
  }
  const Word word = key.abbreviation;
  const int shift =
      word < abbreviation::ofKind(Kind::Float) ? 1 : (std::countr_zero(word >> 4) & ~3) + 4;
  const Word last = word >> shift & 0xf;
  return mix(word ^ last << shift) ^ last * (Word{1} << 56 | Word{1} << 32);
}

} // namespace pavo::sorted
