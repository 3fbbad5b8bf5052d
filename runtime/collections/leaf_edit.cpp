// An owned leaf grows geometrically, but only if it is small or whole. A whole buffer was paid for
// by whoever filled it, while a split makes large slices for free, again and again.
#include "runtime/collections/leaf_edit.h"

namespace pavo::leaf {
namespace {

enum class Side : std::uint8_t { Front, Back };

struct Window {
  Int start;
  Int end;
};

bool isWritable(Value leaf) {
  return leaf.isOwned() && leaf.layout() != Layout::Utf8;
}

// The layout for a leaf that is about to be copied anyway, to make room for `added`.
Layout layoutToGrow(Value leaf, Value added) {
  if (isText(leaf)) {
    return Layout::Octets;
  }
  const Layout packed = layoutFor(leaf.kind(), get(added, 0, Access::Peek));
  const bool mayRepack = leaf.layout() == packed || isSmall(leaf);
  const bool holdsLeaf = leaf.flatCount() == 0 || (mayRepack && isStorableAs(packed, leaf));
  return holdsLeaf && isStorableAs(packed, added) ? packed : Layout::Values;
}

// Within the leaf's buffer. No stale copy of an item stays behind, to keep it alive later.
void slide(Value leaf, Int distance) {
  const Int count = leaf.flatCount();
  std::memmove(addressOf(leaf, distance), leaf.as<void>(),
               static_cast<std::size_t>(byteSize(leaf)));
  if (leaf.layout() == Layout::Values) {
    const Int vacated = std::min(std::abs(distance), count);
    std::fill_n(leaf.as<Value>() + (distance < 0 ? count - vacated : 0), vacated, Value::nil());
  }
}

// Moves the items so that `added` can go on one side, within the buffer if a third of that is
// free. The other side keeps some of its slack, so that alternating sides stays cheap.
Value relocate(Value leaf, Slack slack, Value added, Side side) {
  const Int count = leaf.flatCount();
  const Int needed = added.flatCount();
  const bool slides = isWhole(leaf) && slack.front + slack.back >= count / 2 + 2 * needed &&
                      isStorableAs(leaf.layout(), added);
  const Layout layout = slides ? leaf.layout() : layoutToGrow(leaf, added);
  // A small buffer never shrinks, or a stack of mixed items would be packed and unpacked for ever.
  const Int kept = std::min(slack.front + slack.back, limits::kSmallItems);
  const Int free = slides ? slack.front + slack.back
                          : std::max(grownCapacity(layout, std::max(count, needed)) - count, kept);
  const Int spare = std::min(side == Side::Back ? slack.front : slack.back, (free - needed) / 4);
  const Int front = side == Side::Back ? spare : free - spare;
  Value moved = slides ? leaf : make(leaf.kind(), layout, count, count + free);
  moved = Value::object(moved.tag, addressOf(moved, slides ? front - slack.front : front));
  if (slides) {
    slide(leaf, front - slack.front);
  } else {
    copyInto(moved, 0, leaf);
    if (isWhole(leaf)) {
      discard(leaf.as<void>(), static_cast<std::size_t>(byteSize(leaf)));
    }
  }
  return withFront(resized(moved, count, free - front), front);
}

bool mayRelocate(Value leaf, Value added, Int regrowBytes) {
  return added.layout() != Layout::Utf8 && leaf.flatCount() < kMaxCount - limits::kShiftBytes &&
         (isSmall(leaf) || (isWhole(leaf) && byteSize(leaf) <= regrowBytes));
}

// Tries to give a writable leaf the room and the layout for `added` after its last item.
bool reserve(Value& leaf, Value added, Int regrowBytes) {
  const bool storable = isStorableAs(leaf.layout(), added);
  const Int needed = added.flatCount();
  if (leaf.flatCount() > kMaxCount - needed) {
    return false;
  }
  if (storable && leaf.room() >= needed) {
    return true;
  }
  const Slack slack = slackOf(leaf);
  if (storable && slack.back >= needed) {
    leaf = resized(leaf, leaf.flatCount(), slack.back);
    return true;
  }
  if (!mayRelocate(leaf, added, regrowBytes)) {
    return false;
  }
  leaf = relocate(leaf, slack, added, Side::Back);
  return true;
}

// The part around `index` that is copied in order to put `added` there.
Window windowAt(Value leaf, Int index, Value added, Int growth) {
  const Int count = leaf.flatCount();
  if (leaf.layout() == Layout::Utf8) {
    if (leaf.room() + byteSize(added) <= limits::kUtf8Octets) {
      return {0, count};
    }
    const Int middle = charsBefore(leaf, leaf.room() / 2);
    return index < middle ? Window{0, middle} : Window{middle, count};
  }
  Int most = smallCount(leaf.layout());
  if (added.layout() == Layout::Utf8) {
    most = limits::kUtf8Octets / 2;
  } else if (added.flatCount() > 0 && !isStorableAs(leaf.layout(), added)) {
    most = limits::kSmallItems;
  }
  if (count + growth <= most) {
    return {0, count};
  }
  // Aligned, so that a pass over the leaf cuts it into full leaves with nothing left between.
  const Int length = growth > 0 ? most / 2 : most;
  const Int start = index & -length;
  return {start, std::min(start + length, count)};
}

// Replaces `removed` items, none or one, by those of `added`, which is small.
Pieces cut(Value leaf, Int index, Int removed, Value added) {
  const Window window = windowAt(leaf, index, added, added.flatCount() - removed);
  const Value before = slice(leaf, window.start, index);
  const Value after = slice(leaf, index + removed, window.end);
  return Pieces(slice(leaf, 0, window.start), gather(leaf.kind(), {before, added, after}),
                slice(leaf, window.end, leaf.flatCount()));
}

Int bytesFrom(Value leaf, Int index) {
  return (leaf.flatCount() - index) * widthOf(leaf.layout());
}

void shift(Value leaf, Int from, Int to) {
  std::memmove(addressOf(leaf, to), addressOf(leaf, from),
               static_cast<std::size_t>(bytesFrom(leaf, from)));
}

} // namespace

Slack slackOf(Value leaf) {
  if (!isWhole(leaf)) {
    return {leaf.frontRoom(), leaf.room()};
  }
  const Extent extent = allocationOf(leaf.as<void>());
  const int shift = std::countr_zero(static_cast<Word>(widthOf(leaf.layout())));
  const Int front = (leaf.as<std::byte>() - extent.begin) >> shift;
  const Int rest = std::min((extent.end - leaf.as<std::byte>()) >> shift, kMaxCount);
  return {front, rest - leaf.flatCount()};
}

bool shouldMerge(Value left, Value right) {
  if (left.layout() == Layout::Utf8 || right.layout() == Layout::Utf8) {
    return byteSize(left) + byteSize(right) <= limits::kUtf8Octets;
  }
  const Int most = std::min(smallCount(left.layout()), smallCount(right.layout()));
  return left.flatCount() + right.flatCount() <= most;
}

Pieces update(Value leaf, Int index, Value item) {
  if (!fits(leaf, item)) {
    return cut(leaf, index, 1, Single(leaf.kind(), item).leaf());
  }
  const Int start = index & -smallCount(leaf.layout());
  const Int end = std::min(start + smallCount(leaf.layout()), leaf.flatCount());
  const Value middle = copy(slice(leaf, start, end));
  store(middle, index - start, item);
  return Pieces(slice(leaf, 0, start), middle, slice(leaf, end, leaf.flatCount()));
}

Pieces insert(Value leaf, Int index, Value added) {
  const Int count = leaf.flatCount();
  const Int more = added.flatCount();
  if (isSmall(added)) {
    if (index == count) {
      return append(leaf, added, limits::kRegrowBytes);
    }
    if (isWritable(leaf) && bytesFrom(leaf, index) <= limits::kShiftBytes &&
        reserve(leaf, added, limits::kShiftBytes)) {
      shift(leaf, index, index + more);
      copyInto(leaf, index, added);
      return Pieces(resized(leaf, count + more, leaf.room() - more));
    }
    if (more == 1 || (leaf.layout() != Layout::Utf8 && added.layout() != Layout::Utf8)) {
      return cut(leaf, index, 0, added);
    }
  }
  return Pieces(slice(leaf, 0, index), added, slice(leaf, index, count));
}

Pieces remove(Value leaf, Int index) {
  const Int count = leaf.flatCount();
  if (index == count - 1) {
    return Pieces(trim(leaf, 0, index));
  }
  if (index == 0) {
    return Pieces(trim(leaf, 1, count));
  }
  if (isWritable(leaf) && bytesFrom(leaf, index) <= limits::kShiftBytes) {
    shift(leaf, index + 1, index);
    forget(leaf, count - 1, count);
    return Pieces(resized(leaf, count - 1, leaf.room() + 1));
  }
  const Value nothing = Value::empty(leaf.kind());
  const Window window = windowAt(leaf, index, nothing, -1);
  if (window.end - window.start == 1) {
    return Pieces(slice(leaf, 0, index), slice(leaf, index + 1, count));
  }
  return cut(leaf, index, 1, nothing);
}

Pieces append(Value leaf, Value tail, Int regrowBytes) {
  if (leaf.flatCount() == 0 && !isWritable(leaf)) {
    leaf = ownedEmpty(leaf.kind());
  }
  if (isWritable(leaf) && reserve(leaf, tail, regrowBytes)) {
    copyInto(leaf, leaf.flatCount(), tail);
    const Int added = tail.flatCount();
    return Pieces(resized(leaf, leaf.flatCount() + added, leaf.room() - added));
  }
  if (shouldMerge(leaf, tail)) {
    return Pieces(gather(leaf.kind(), {leaf, tail}));
  }
  return Pieces(leaf, gather(leaf.kind(), {tail}));
}

Value slideToStart(Value leaf, Slack slack) {
  slide(leaf, -slack.front);
  return resized(Value::object(leaf.tag, addressOf(leaf, -slack.front)), leaf.flatCount(),
                 slack.front + slack.back);
}

Pieces prepend(Value leaf, Value item) {
  const Single single(leaf.kind(), item);
  const Value head = single.leaf();
  if (isWritable(leaf) && leaf.flatCount() > 0 && leaf.flatCount() < kMaxCount) {
    const Slack slack = slackOf(leaf);
    const bool hasPlace = slack.front > 0 && fits(leaf, item);
    if (hasPlace || mayRelocate(leaf, head, kAnySize)) {
      leaf = hasPlace ? leaf : relocate(leaf, slack, head, Side::Front);
      const Int front = hasPlace ? slack.front : leaf.frontRoom();
      leaf = Value::object(leaf.tag, addressOf(leaf, -1));
      store(leaf, 0, item);
      return Pieces(withFront(resized(leaf, leaf.flatCount() + 1, leaf.room()), front - 1));
    }
  }
  if (leaf.flatCount() == 0) {
    return append(leaf, head, limits::kRegrowBytes);
  }
  if (shouldMerge(head, leaf)) {
    return Pieces(gather(leaf.kind(), {head, leaf}));
  }
  return Pieces(gather(leaf.kind(), {head}), leaf);
}

} // namespace pavo::leaf
