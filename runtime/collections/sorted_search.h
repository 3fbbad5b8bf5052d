// Finding a key's place in a set or map. Mispredicted branches and chains of dependent loads are
// most of what a search costs, so a node's words are searched with neither.
#pragma once

#include "runtime/collections/sorted_leaf.h"

namespace pavo::sorted {

struct Place {
  Int index; // of the first key in the leaf that is not below the one sought
  bool found;
};

// How many of the ascending `items` are below `key`. Three of them choose a window of eight, and
// the loads of each round overlap.
template <class T>
[[gnu::always_inline]] inline Int countBelow(const T* items, Int count, T key) {
  constexpr Int kWindow = 8;
  static_assert(limits::kSortedLeaf <= 4 * kWindow && limits::kSortedFanOut <= 4 * kWindow);
  if (count < kWindow) {
    if (count == 0) {
      return 0;
    }
    const Int last = lastWhere<kWindow>(count, [&](Int i) { return items[i] < key; });
    return last + (items[last] < key);
  }
  const Int quarters =
      Int{items[count >> 2] < key} + (items[count >> 1] < key) + (items[3 * count >> 2] < key);
  const Int start = std::min(quarters * count >> 2, count - kWindow);
  Int below = start;
#pragma GCC unroll 8
  for (Int i = 0; i < kWindow; ++i) {
    below += items[start + i] < key;
  }
  return below;
}

// For a leaf of ints or of abbreviations that is not empty.
template <class T>
[[gnu::always_inline]] inline Place placeAmongPacked(Value leaf, T key) {
  const Int index = countBelow(leaf.as<T>(), leaf.flatCount(), key);
  return {index, leaf.as<T>()[index - (index == leaf.flatCount())] == key};
}

// The functions that are not inline get copies of the key, so that it can stay in registers.
[[gnu::noinline]] Place placeInAnyLeaf(Value leaf, Key key);

[[gnu::always_inline]] inline Place placeIn(Value leaf, const Key& key) {
  if (leaf.layout() == kAbbreviated) {
    return placeAmongPacked(leaf, key.abbreviation);
  }
  if (leaf.layout() == Layout::Ints && key.layout == Layout::Ints) {
    return placeAmongPacked(leaf, key.value.asInt());
  }
  return placeInAnyLeaf(leaf, key);
}

// As `compare`, of the key at `index` with `key`.
[[gnu::noinline]] int orderInAnyLeaf(Value leaf, Int index, Key key);

[[gnu::always_inline]] inline int orderIn(Value leaf, Int index, const Key& key) {
  if (leaf.layout() == kAbbreviated) {
    return threeWay(leaf.as<Word>()[index], key.abbreviation);
  }
  if (leaf.layout() == Layout::Ints && key.layout == Layout::Ints) {
    return threeWay(leaf.as<Int>()[index], key.value.asInt());
  }
  return orderInAnyLeaf(leaf, index, key);
}

[[gnu::always_inline]] inline bool isKeyAt(Value leaf, Int index, const Key& key) {
  return leaf.layout() == key.layout && key.layout != Layout::Values
             ? leaf.as<Word>()[index] == key.packed()
             : orderInAnyLeaf(leaf, index, key) == 0;
}

// For when the least key of the child in slot `last` ties with `key`.
[[gnu::noinline]] Word slotAmongTies(Branch& branch, Word last, Key key);

// Asks for all of a node at once, or the search would wait for one cache line after another.
// This must be inlined: GCC takes a function that only prefetches to do nothing, and drops it.
[[gnu::always_inline]] inline void prefetchNode(Value node) {
  constexpr Word kCacheLine = 64;
  constexpr Word kBytes = limits::kSortedLeaf * (sizeof(Word) + sizeof(Value));
#pragma GCC unroll 16
  for (Word offset = 0; offset < kBytes; offset += kCacheLine) {
    __builtin_prefetch(reinterpret_cast<const void*>(node.payload + offset));
  }
}

// Gives the leaf where the key is or belongs, and tells `onStep` each slot on the way. O(log n).
template <class OnStep>
[[gnu::always_inline]] inline Value descend(Value node, const Key& key, OnStep onStep) {
  constexpr Int kColdCount = 16384; // a collection this large is unlikely to be in the cache
  const bool isCold = countOf(node) > kColdCount;
  while (node.isTree()) {
    Branch& branch = *node.as<Branch>();
    const Word* least = branch.abbreviations();
    auto slot =
        static_cast<Word>(countBelow(least + 1, Int{branch.size} - 1, key.abbreviation + 1));
    if (!key.isExact() && least[slot] == key.abbreviation) {
      slot = slotAmongTies(branch, slot, key);
    }
    onStep(slot);
    node = childOf(node, slot);
    if (isCold) {
      prefetchNode(node);
    }
  }
  return node;
}

// Takes the path down to the leaf where the key is or belongs. O(log n).
inline Place search(Path& path, const Key& key) {
  return placeIn(descend(path.tip(), key, [&](Word slot) { path.descend(slot); }), key);
}

} // namespace pavo::sorted
