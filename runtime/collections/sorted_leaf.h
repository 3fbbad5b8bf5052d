// The leaves of a set or map. A leaf is up to three columns, each with `count + room` rows:
//
//   layout         keys        words                       values, in a map
//   Ints           -           the keys                    Values
//   Keywords       -           the keys' names             Values
//   kAbbreviated   -           the keys' abbreviations     Values
//   Values         Values      the keys' abbreviations     Values
//
// A search reads the words, and a key only if its abbreviation ties with the one sought. A leaf of
// a map may also be a record (record.h), which has only the last column.
#pragma once

#include "runtime/collections/path.h"
#include "runtime/collections/record.h"
#include "runtime/collections/sorted_key.h"

#include <initializer_list>
#include <span>

namespace pavo::sorted {

struct Entry {
  Key key;
  Value value;
};

// The entries of a leaf from `start` up to `end`.
struct Range {
  Value leaf;
  Int start;
  Int end;
};

inline bool isRecord(Value leaf) {
  return leaf.layout() == record::kLayout;
}

inline bool hasNames(Value leaf) {
  return leaf.layout() == Layout::Keywords || isRecord(leaf);
}

inline const Name* const* namesIn(Value leaf) {
  return isRecord(leaf) ? record::shapeOf(leaf) : leaf.as<const Name*>();
}

// The bytes of a row that come before its value.
constexpr Int keyWidth(Layout layout) {
  return layout == Layout::Values ? 24 : layout == record::kLayout ? 0 : 8;
}

// Not for a record.
inline Word* wordsOf(Value leaf) {
  const Int keys = leaf.layout() == Layout::Values ? leaf.flatCount() + leaf.room() : 0;
  return reinterpret_cast<Word*>(leaf.as<Value>() + keys);
}

// For a caller that knows the leaf's layout as a constant.
inline Value* valuesOf(Value leaf, Layout layout) {
  const Int keyBytes = (leaf.flatCount() + leaf.room()) * keyWidth(layout);
  return reinterpret_cast<Value*>(leaf.as<std::byte>() + keyBytes);
}

inline Value* valuesOf(Value leaf) {
  return valuesOf(leaf, leaf.layout());
}

// In an owned leaf. A set has no values.
inline void replaceValue(Value leaf, Int index, Value value) {
  if (leaf.is(Kind::Map)) {
    valuesOf(leaf)[index] = value;
  }
}

// Allocates if the leaf is abbreviated.
inline Value keyIn(Value leaf, Int index) {
  switch (leaf.layout()) {
  case Layout::Values:
    return leaf.as<Value>()[index];
  case Layout::Ints:
    return Value::integer(leaf.as<Int>()[index]);
  case kAbbreviated:
    return abbreviation::expand(leaf.as<Word>()[index]);
  default:
    return Value::object(tags::shape(Kind::Keyword), namesIn(leaf)[index]);
  }
}

inline Word abbreviationIn(Value leaf, Int index) {
  if (leaf.layout() == Layout::Ints) {
    return abbreviation::ofInt(leaf.as<Int>()[index]);
  }
  return hasNames(leaf) ? abbreviation::ofName(keyIn(leaf, index)) : wordsOf(leaf)[index];
}

// As `keyIn`, but it never allocates.
[[gnu::noinline]] Key wideKeyOf(Value leaf, Int index);
inline Key keyOf(Value leaf, Int index) {
  return leaf.layout() == Layout::Ints   ? Key::ofInt(leaf.as<Int>()[index])
         : leaf.layout() == kAbbreviated ? Key::ofAbbreviation(leaf.as<Word>()[index])
         : hasNames(leaf)                ? Key::ofKeyword(keyIn(leaf, index))
                                         : wideKeyOf(leaf, index);
}

// Nil in a set, and owned only if the leaf is.
inline Value valueIn(Value leaf, Int index) {
  const Value value = leaf.is(Kind::Map) ? valuesOf(leaf)[index] : Value::nil();
  return leaf.isOwned() ? value : value.shared();
}

inline Entry entryIn(Value leaf, Int index) {
  return {keyOf(leaf, index), valueIn(leaf, index)};
}

// These give an owned leaf in the tightest layout. There is at least one entry.
Value makeLeaf(Kind kind, std::span<const Entry> entries, Int room = 0);
Value gatherLeaf(std::initializer_list<Range> ranges, Int room = 0);

// A copy in the same layout. The leaf is not empty.
Value copyLeaf(Value leaf);

// In place if they can. After `removeFromLeaf` there is at least one entry.
Value insertInLeaf(Value leaf, Int index, const Key& key, Value value);
Value removeFromLeaf(Value leaf, Int index);

} // namespace pavo::sorted
