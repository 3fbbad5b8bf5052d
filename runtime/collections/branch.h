// The inner node of both trees. A child is a Value: a flat leaf that is not empty, or another tree.
// All leaves are at one depth. Only the root's kind counts, so an array turns into an application
// in O(1). A root that carries an origin may have a single child, even an empty one.
#pragma once

#include "runtime/collections/notes.h"

namespace pavo {

// After the header come `size` children, and then their index. In a sequence that is an Int each:
// the count up to that child's end. In a set or map it is a word each, the abbreviation of that
// child's least key (abbreviation.h), and unless all those are exact, then the keys themselves.
// A radix branch (radix.h) has the same header, but no index, and children of one word each.
// codegen/ir/constants.cpp emits both layouts as data, and share/gdb/pavo.py reads them.
struct Branch {
  Int count;                // of the items or entries below it
  std::uint32_t size;       // the number of children
  std::uint8_t height;      // 1 if the children are leaves
  Layout leafLayout;        // of a radix branch: that of all the leaves below it
  std::uint16_t indexWidth; // the bytes of index for each child
  union {
    Int octets;  // in a string: its length in UTF-8
    Notes notes; // in any other collection
  };

  Branch(Word size, Word height, Word indexWidth, Layout leafLayout = {})
      : count(0), size(size), height(height), leafLayout(leafLayout), indexWidth(indexWidth),
        notes() {}

  Value* children() { return reinterpret_cast<Value*>(this + 1); }
  Int* ends() { return reinterpret_cast<Int*>(children() + size); }
  Word* abbreviations() { return reinterpret_cast<Word*>(children() + size); }
  bool hasLeastKeys() const { return indexWidth > sizeof(Word); }
  Value* leastKeys() { return reinterpret_cast<Value*>(abbreviations() + size); }
};

// The number of items or entries in any collection. O(1).
inline Int countOf(Value collection) {
  return collection.isTree() ? collection.as<Branch>()->count : collection.flatCount();
}

// Asks for the start of a node at once, or a search would wait for one cache line after another.
// This must be inlined: GCC takes a function that only prefetches to do nothing, and drops it.
template <Word kBytes>
[[gnu::always_inline]] inline void prefetch(Word address) {
  constexpr Word kCacheLine = 64;
#pragma GCC unroll 16
  for (Word offset = 0; offset < kBytes; offset += kCacheLine) {
    __builtin_prefetch(reinterpret_cast<const void*>(address + offset));
  }
}

// What reading an array's item or a map's value does about its owned bit.
enum class Access : std::uint8_t {
  Share, // clears it, in the slot too: always safe
  Peek,  // leaves it in both: the reader only looks, and the container stays as it is meanwhile
  Take,  // moves it out if the whole path is owned: nobody will read that slot again
};

inline Value readSlot(Value& slot, bool pathIsOwned, Access access) {
  const Value value = slot;
  if (access == Access::Peek || !value.isOwned()) {
    return value;
  }
  slot.tag = value.shared().tag;
  return access == Access::Take && pathIsOwned ? value : value.shared();
}

} // namespace pavo
