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
inline Word hashOfExact(Word word, bool isInt) {
  const int shift = isInt ? 1 : (std::countr_zero(word >> 4) & ~3) + 4;
  const Word last = word >> shift & 0xf;
  return mix(word ^ last << shift) ^ last * (Word{1} << 56 | Word{1} << 32);
}

inline Word hashOfInexact(Value key) {
  return mix(hashOfContent(key));
}

inline Word hashOf(const Key& key) {
  return key.isExact()
             ? hashOfExact(key.abbreviation, key.abbreviation < abbreviation::ofKind(Kind::Float))
             : hashOfInexact(key.value);
}

template <Layout kLayout>
Word hashOf(WordKey<kLayout> key) {
  return hashOfExact(key.abbreviation(), kLayout == Layout::Ints);
}

} // namespace pavo::sorted
