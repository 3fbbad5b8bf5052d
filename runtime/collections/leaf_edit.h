// Edits of one leaf of a sequence. Each works in place if the leaf is owned and that is cheap, and
// otherwise cuts it into two slices around a small copy, so that a leaf's length never matters.
#pragma once

#include "runtime/collections/leaf.h"
#include "runtime/collections/tree.h"

namespace pavo::leaf {

inline constexpr Int kAnySize = kMaxCount * widthOf(Layout::Values);

// The fewest items that a buffer to be pushed onto has room for.
constexpr Int firstCapacity(Layout layout) {
  return widthOf(layout) == 1 ? 32 : layout == Layout::Values ? 2 : 4;
}

static_assert(firstCapacity(Layout::Octets) <= Int{tags::kMaxFront} + 1);

// Whether the two make a small leaf together.
bool shouldMerge(Value left, Value right);

// O(1). For when the item cannot just be stored: the leaf is shared, or has too tight a layout.
Pieces update(Value leaf, Int index, Value item);

// O(1). Puts in the items of `added`, a leaf that is not empty. Only one item is sure to be copied.
Pieces insert(Value leaf, Int index, Value added);

// O(1).
Pieces remove(Value leaf, Int index);

// Copies `tail`, which is small and not empty. Moves the leaf to a larger buffer only if it has at
// most `regrowBytes`: O(1) with a constant for that, and amortised O(1) with kAnySize.
Pieces append(Value leaf, Value tail, Int regrowBytes);

// Whether `withRoom` takes this leaf: it is short, and has the tightest layout for the item.
inline bool growsQuickly(Value leaf, Value item) {
  return leaf.layout() == layoutFor(leaf.kind(), item) && leaf.layout() != Layout::Utf8 &&
         (leaf.isOwned() ? byteSize(leaf) <= limits::kQueueBytes
                         : leaf.flatCount() < smallCount(leaf.layout()));
}

// O(1). The same items, owned and with room for another.
Value withRoom(Value leaf);

// O(1). The same items of a small leaf, owned and with room for another before them.
Value withFrontRoom(Value leaf);

// Amortised O(1).
Pieces prepend(Value leaf, Value item);

} // namespace pavo::leaf
