// Finding a key's place in a set or map. A node's words are searched by halves, with no branch that
// depends on them, as such a branch would often be mispredicted.
#pragma once

#include "runtime/collections/sorted_leaf.h"

namespace pavo::sorted {

struct Place {
  Int index; // of the first key in the leaf that is not below the one sought
  bool found;
};

// The last of the ascending `items` that is not above `key`, or else the first. `count` is not 0.
// Each step leaves a window of at most half the size, and soon that size is a constant.
template <class T>
[[gnu::always_inline]] inline const T* floorAmong(const T* items, Int count, T key) {
  static_assert(limits::kSortedLeaf <= 32 && limits::kSortedFanOut <= 32);
  const auto step = [&](Int distance) {
    const T* later = items + distance;
    const bool isPast = *later <= key;
    asm("" : "+r"(later)); // or GCC would branch round the addition
    items = __builtin_expect_with_probability(isPast, 1, 0.5) ? later : items;
  };
  // The three loads overlap, so this is over sooner than two steps.
  const auto quarter = [&](Int distance) {
    items += distance * (Int{items[distance] <= key} + (items[2 * distance] <= key) +
                         (items[3 * distance] <= key));
  };
  if (count >= 16) {
    step(count - 16);
    quarter(4);
  } else if (count >= 4) {
    const Int window = std::min<Int>(count, 8);
    step(count - window);
    step(window - 4);
  } else {
    step(count >> 1);
    step((count - 1) >> 1);
    return items;
  }
  quarter(1);
  return items;
}

// Of items that equal the key, it gives the last. `count` is not 0.
template <class T>
[[gnu::always_inline]] inline Place placeAmong(const T* items, Int count, T key) {
  const T* floor = floorAmong(items, count, key);
  return {floor - items + (*floor < key), *floor == key};
}

// How many of the ascending `words` are below `word`, which is not 0.
inline Int countBelow(const Word* words, Int count, Word word) {
  const Word* floor = floorAmong(words, count, word - 1);
  return floor - words + (*floor < word);
}

// The column of the leaf that a word key can be compared with, or null if it has none. A packed
// leaf is never empty.
[[gnu::always_inline]] inline const Int* columnFor(Value leaf, IntKey) {
  return leaf.layout() == Layout::Ints ? leaf.as<Int>() : nullptr;
}

[[gnu::always_inline]] inline const Word* columnFor(Value leaf, ShortKey) {
  if (leaf.layout() == kAbbreviated) {
    return leaf.as<Word>();
  }
  return leaf.layout() == Layout::Values && leaf.flatCount() > 0 ? wordsOf(leaf) : nullptr;
}

// Names are interned and leaves are small, so comparing addresses finds one soonest. Gives the
// count if the leaf lacks it.
inline Int indexOfName(Value leaf, Value keyword) {
  const Name* const* names = namesIn(leaf);
  Int index = 0;
  while (index < leaf.flatCount() && names[index] != keyword.as<const Name>()) {
    ++index;
  }
  return index;
}

// The functions that are not inline get copies of the key, so that it can stay in registers.
[[gnu::noinline]] Place placeInAnyLeaf(Value leaf, Key key);

[[gnu::always_inline]] inline Place placeIn(Value leaf, const Key& key) {
  if (leaf.layout() == kAbbreviated) {
    return placeAmong(leaf.as<Word>(), leaf.flatCount(), key.abbreviation);
  }
  if (leaf.layout() == Layout::Ints && key.layout == Layout::Ints) {
    return placeAmong(leaf.as<Int>(), leaf.flatCount(), key.value.asInt());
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

// As `equal`, for a key that probably is.
[[gnu::always_inline]] inline bool isEqualKey(Value stored, Value key) {
  if (stored.payload == key.payload && stored.tag == key.shared().tag) {
    return true;
  }
  return stored.isFlatAscii() && key.isFlatAscii() ? FlatText(stored).compare(FlatText(key)) == 0
                                                   : equal(stored, key);
}

[[gnu::always_inline]] inline bool isKeyAt(Value leaf, Int index, const Key& key) {
  if (leaf.layout() == Layout::Values) {
    return wordsOf(leaf)[index] == key.abbreviation &&
           (key.isExact() || isEqualKey(leaf.as<Value>()[index], key.value));
  }
  return leaf.layout() == key.layout ? leaf.as<Word>()[index] == key.packed()
                                     : orderInAnyLeaf(leaf, index, key) == 0;
}

// In a leaf that has no column for the key, these two find nothing, though the key may be there.
template <Layout kLayout>
[[gnu::always_inline]] inline bool isKeyAt(Value leaf, Int index, WordKey<kLayout> key) {
  const auto* column = columnFor(leaf, key);
  return column != nullptr && column[index] == key.packed;
}

template <Layout kLayout>
[[gnu::always_inline]] inline Place placeIn(Value leaf, WordKey<kLayout> key) {
  const auto* column = columnFor(leaf, key);
  return column != nullptr ? placeAmong(column, leaf.flatCount(), key.packed) : Place{};
}

// For when the least key of the child in slot `last` ties with `key`.
[[gnu::noinline]] Word slotAmongTies(Branch& branch, Word last, Key key);

[[gnu::always_inline]] inline Word slotFor(Branch& branch, Word abbreviation) {
  const Word* least = branch.abbreviations();
  return static_cast<Word>(floorAmong(least, branch.size, abbreviation) - least);
}

template <Layout kLayout>
[[gnu::always_inline]] inline Word slotFor(Branch& branch, WordKey<kLayout> key) {
  return slotFor(branch, key.abbreviation());
}

[[gnu::always_inline]] inline Word slotFor(Branch& branch, const Key& key) {
  const Word slot = slotFor(branch, key.abbreviation);
  const bool ties = !key.isExact() && branch.abbreviations()[slot] == key.abbreviation;
  return ties ? slotAmongTies(branch, slot, key) : slot;
}

// Gives the leaf where the key is or belongs, and tells `onStep` each branch and slot on the way.
// O(log n).
template <class AnyKey, class OnStep>
[[gnu::always_inline]] inline Value descend(Value node, const AnyKey& key, OnStep onStep,
                                            bool mayBeCold = true) {
  constexpr Int kColdCount = 16384; // a collection this large is unlikely to be in the cache
  const bool isCold = mayBeCold && countOf(node) > kColdCount;
  while (node.isTree()) {
    Branch& branch = *node.as<Branch>();
    const Word slot = slotFor(branch, key);
    onStep(branch, slot);
    const Value child = branch.children()[slot];
    node = {child.tag & (node.tag | ~tags::kOwned), child.payload};
    if (isCold) {
      prefetch<limits::kSortedLeaf * (sizeof(Word) + sizeof(Value))>(node.payload);
    }
  }
  return node;
}

inline bool isLastLeaf(Value collection, Value leaf) {
  while (collection.isTree()) {
    collection = collection.as<Branch>()->children()[collection.as<Branch>()->size - 1];
  }
  return collection.payload == leaf.payload;
}

// Takes the path down to the leaf where the key is or belongs. O(log n).
inline Place search(Path& path, const Key& key) {
  return placeIn(descend(path.tip(), key, [&](Branch&, Word slot) { path.descend(slot); }), key);
}

} // namespace pavo::sorted
