// The tree of a long array that has only been updated since it was one buffer. Such a tree is
// regular: all its leaves have one layout, and all but the last of the nodes at each height are
// full. So an item's position, read as digits, is its path, and a child needs only one word, its
// *link*. That halves what an update of an old version copies, and spares it every search.
//
// A link may also be a *span*: the part of the old buffer that the child would cover. The first
// update thus makes one path and no more. Any other edit turns the branches that it visits into
// general ones, whose children may stay radix trees if they are full.
#pragma once

#include "runtime/collections/branch.h"
#include "runtime/collections/limits.h"

#include <algorithm>

namespace pavo::radix {

// The flags of a link, whose other bits are the address of a branch, or of items.
inline constexpr Word kOwnedLink = 1;
inline constexpr Word kSpanLink = 2;
inline constexpr Word kLinkFlags = kOwnedLink | kSpanLink;

inline constexpr int kLeafBits = std::countr_zero(Word{limits::kSmallItems});
inline constexpr int kSlotBits = std::countr_zero(Word{limits::kSequenceFanOut});

inline bool is(Value tree) {
  return tree.as<Branch>()->indexWidth == 0;
}

// Takes a link to a branch, or a tree's payload.
inline Word* linksOf(Word branch) {
  return reinterpret_cast<Word*>((branch & ~kLinkFlags) + sizeof(Branch));
}

// A full child of a branch of this height has 2 to the power of this many items.
inline int childBits(Word height) {
  return kLeafBits + kSlotBits * (static_cast<int>(height) - 1);
}

// The items of the node at `position` that has 2 to the power of `bits` when it is full.
inline Int countAround(const Branch& root, Int position, int bits) {
  return std::min(Int{1} << bits, root.count - (position >> bits << bits));
}

inline Word slotAt(Int position, int bits) {
  return static_cast<Word>(position >> bits) % limits::kSequenceFanOut;
}

// What is worth prefetching of a node: a whole branch, or a leaf of numbers.
inline constexpr Word kPrefetchedBytes = 256;

// A span comes out as a leaf, however high it is.
inline Value childOf(Value tree, Word slot) {
  const Branch& branch = *tree.as<Branch>();
  const Word link = linksOf(tree.payload)[slot];
  const int bits = childBits(branch.height);
  const Word tag = branch.height > 1 && (link & kSpanLink) == 0
                       ? tags::shape(tree.kind(), Layout::Tree)
                       : tags::flat(tree.kind(), branch.leafLayout,
                                    countAround(branch, static_cast<Int>(slot << bits), bits));
  return {tag | ((link & kOwnedLink) != 0 ? tree.tag & tags::kOwned : 0), link & ~kLinkFlags};
}

// The leaf or span that holds the item at `position`, which becomes relative to it. Only the root's
// header is read, so each level costs one miss of the cache at most.
inline Value leafAt(Value tree, Int& position) {
  prefetch<kPrefetchedBytes>(tree.payload); // which link to read depends on the header
  const Branch& root = *tree.as<Branch>();
  int bits = childBits(root.height);
  Word link = linksOf(tree.payload)[slotAt(position, bits)];
  Word flagsOfAll = link;
  while (bits > kLeafBits && (link & kSpanLink) == 0) {
    bits -= kSlotBits;
    link = linksOf(link)[slotAt(position, bits)];
    flagsOfAll &= link;
  }
  const Word tag = tags::flat(tree.kind(), root.leafLayout, countAround(root, position, bits));
  position &= (Int{1} << bits) - 1;
  return {tag | ((flagsOfAll & kOwnedLink) != 0 ? tree.tag & tags::kOwned : 0), link & ~kLinkFlags};
}

// Takes a radix tree, or a shared leaf that is not small and has items of a word or more, which
// leave a link its flags. The item fits the layout. Gives an owned radix tree. O(log n).
Value update(Value sequence, Int index, Value item);

// The same items under a general root, if the root has two children or more. O(log n), and O(1) if
// the tree is full.
[[gnu::noinline]] Value toGeneral(Value tree);

} // namespace pavo::radix
