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

// For an owned leaf of `count` items that is full. Few packed items are cheap to leave room for.
constexpr Int grownCapacity(Layout layout, Int count) {
  constexpr Int kManyValues = 1 << 16;
  constexpr Int kFewPacked = 4;
  // The collector clears a buffer of Values, so its unused part takes up memory as well.
  const Int extra = layout == Layout::Values ? (count > kManyValues ? count / 2 : count)
                    : count <= kFewPacked    ? 3 * count
                                             : count;
  return std::min(std::max(count + extra, firstCapacity(layout)), kMaxCount);
}

// The free places around an owned leaf that is not of UTF-8. Its tag may know of fewer.
struct Slack {
  Int front = 0;
  Int back = 0;
};

Slack slackOf(Value leaf);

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

// Moves the items of an owned leaf to the start of its buffer. O(n).
Value slideToStart(Value leaf, Slack slack);

// Amortised O(1).
Pieces prepend(Value leaf, Value item);

} // namespace pavo::leaf
