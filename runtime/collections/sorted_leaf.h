// The leaves of a set or map: `count + room` keys, packed if all are ints or all keywords, and then
// a map's values. Searching touches only the keys. A leaf may also be a record (record.h).
#pragma once

#include "runtime/collections/path.h"
#include "runtime/collections/record.h"

#include <initializer_list>
#include <span>

namespace pavo::sorted {

struct Entry {
  Value key;
  Value value;
};

// The entries of a leaf from `start` up to `end`.
struct Range {
  Value leaf;
  Int start;
  Int end;
};

inline Layout layoutFor(Value key) {
  switch (key.tag) { // an origin makes it neither
  case tags::shape(Kind::Int):
    return Layout::Ints;
  case tags::shape(Kind::Keyword):
    return Layout::Keywords;
  default:
    return Layout::Values;
  }
}

inline bool isRecord(Value leaf) {
  return leaf.layout() == record::kLayout;
}

// The keys of a record, or of a leaf of packed keywords.
inline const Name* const* namesIn(Value leaf) {
  return isRecord(leaf) ? record::shapeOf(leaf) : leaf.as<const Name*>();
}

inline Value keyIn(Value leaf, Int index) {
  if (leaf.layout() == Layout::Values) {
    return leaf.as<Value>()[index];
  }
  return leaf.layout() == Layout::Ints
             ? Value::integer(leaf.as<Int>()[index])
             : Value::object(tags::shape(Kind::Keyword), namesIn(leaf)[index]);
}

inline Value* valuesOf(Value leaf) {
  const Int keyWidth = isRecord(leaf) ? 0 : widthOf(leaf.layout());
  const Int keyBytes = (leaf.flatCount() + leaf.room()) * keyWidth;
  return reinterpret_cast<Value*>(leaf.as<std::byte>() + keyBytes);
}

// The value is nil in a set, and owned only if the leaf is.
inline Entry entryIn(Value leaf, Int index) {
  const Value value = leaf.is(Kind::Map) ? valuesOf(leaf)[index] : Value::nil();
  return {keyIn(leaf, index), leaf.isOwned() ? value : value.shared()};
}

// These give an owned leaf in the tightest layout. There is at least one entry.
Value makeLeaf(Kind kind, std::span<const Entry> entries);
Value gatherLeaf(std::initializer_list<Range> ranges, Int room = 0);

// A copy in the same layout. The leaf is not empty.
Value copyLeaf(Value leaf);

// In place if they can. After `removeFromLeaf` there is at least one entry.
Value insertInLeaf(Value leaf, Int index, Entry entry);
Value removeFromLeaf(Value leaf, Int index);

} // namespace pavo::sorted
