// Compiled code pushes into existing room by itself. Most of the pushes that it leaves to us give a
// short flat sequence a new buffer, so those skip the tree's care. Arrays of ints and of whole
// Values get their own copies of that code, in which every width is a constant.
#include "runtime/collections/sequence_tree.h"

namespace pavo::seq {
namespace {

constexpr Word kOneItem = Word{1} << tags::kCountShift;

// Whether a push has nothing to keep, not even room.
bool hasNoBuffer(Value sequence) {
  return !sequence.isTree() && sequence.flatCount() == 0 &&
         (!sequence.isOwned() || sequence.room() == 0);
}

// The leaf's items in a new buffer of the given layout, which is its own unless it is empty.
[[gnu::always_inline]] inline Value moved(Value leaf, Layout layout, Int front, Int back) {
  const Int count = leaf.flatCount();
  const Value buffer = leaf::make(leaf.kind(), layout, count, front + count + back);
  std::byte* first = buffer.as<std::byte>() + front * widthOf(layout);
  if (layout == Layout::Values) {
    copyValues(reinterpret_cast<Value*>(first), leaf.as<Value>(), count, leaf);
  } else {
    leaf::copyPacked(first, leaf, layout);
  }
  const Word tag = tags::flat(leaf.kind(), layout, count, back) | tags::kOwned | tags::kWhole |
                   std::min<Word>(front, tags::kMaxFront) << tags::kFrontShift;
  return Value::object(tag, first);
}

// For these two, the leaf is owned, has room at that end, and has this layout, which the item fits.
[[gnu::always_inline]] inline Value putAtBack(Value leaf, Layout layout, Value item) {
  leaf::store({tags::shape(leaf.kind(), layout), leaf.payload}, leaf.flatCount(), item);
  return {leaf.tag + kOneItem - (Word{1} << tags::kRoomShift), leaf.payload};
}

[[gnu::always_inline]] inline Value putInFront(Value leaf, Layout layout, Value item) {
  const Word first = leaf.payload - static_cast<Word>(widthOf(layout));
  leaf::store({tags::shape(leaf.kind(), layout), first}, 0, item);
  return {leaf.tag + kOneItem - (Word{1} << tags::kFrontShift), first};
}

// For an owned leaf that has left room behind at its front, as a queue does.
[[gnu::noinline]] Value pushOntoQueue(Value leaf, Value item) {
  const Int count = leaf.flatCount();
  const Layout layout = leaf.layout();
  const leaf::Slack slack = leaf::slackOf(leaf);
  if (slack.back > 0) {
    leaf = leaf::withFront(resized(leaf, count, slack.back), slack.front);
  } else if (slack.front * widthOf(layout) >= limits::kQueueBytes) {
    leaf = leaf::slideToStart(leaf, slack);
  } else {
    leaf = moved(leaf, layout, 0, leaf::grownCapacity(layout, count + slack.front) - count);
  }
  return putAtBack(leaf, layout, item);
}

// `layout` is the tightest for the item. `expected` is how many items a new sequence is to have
// room for, or 0 if that is not known.
[[gnu::always_inline]] inline Value pushBackAs(Layout layout, Value sequence, Value item,
                                               Int expected) {
  if (hasNoBuffer(sequence) && layout != Layout::Utf8) {
    const Int capacity = expected > 0 ? expected : leaf::firstCapacity(layout);
    const Value first = leaf::make(sequence.kind(), layout, 1, capacity);
    leaf::store(first, 0, item);
    return first;
  }
  const Int count = sequence.flatCount();
  if (sequence.isOwned() && sequence.room() > 0 && !sequence.isTree() &&
      leaf::fits(sequence, item)) {
    return putAtBack(sequence, sequence.layout(), item);
  }
  const bool isShort = sequence.isOwned() ? count * widthOf(layout) <= limits::kQueueBytes
                                          : count < leaf::smallCount(layout);
  if (sequence.layout() != layout || layout == Layout::Utf8 || !isShort) {
    return pushBackOfAny(sequence, item);
  }
  if (sequence.isOwned() && sequence.frontRoom() > 0) {
    return pushOntoQueue(sequence, item);
  }
  // A shared leaf's copy is likely to be shared in its turn, so room would be wasted on it.
  const Int back = sequence.isOwned() ? leaf::grownCapacity(layout, count) - count : 1;
  return putAtBack(moved(sequence, layout, 0, back), layout, item);
}

// For an owned leaf that is not small. Its tag tells of only a little room at the front at a time.
[[gnu::noinline]] Value pushBeforeLong(Value leaf, Value item) {
  const Value roomy = leaf::withFront(leaf, leaf::slackOf(leaf).front);
  return roomy.frontRoom() > 0 ? putInFront(roomy, leaf.layout(), item)
                               : pushFrontOfAny(leaf, item);
}

[[gnu::always_inline]] inline Value pushFrontAs(Layout layout, Value sequence, Value item) {
  if (hasNoBuffer(sequence) && layout != Layout::Utf8) {
    const Int front = std::min<Int>(leaf::firstCapacity(layout), tags::kMaxFront);
    return putInFront(moved(Value::empty(sequence.kind()), layout, front, 0), layout, item);
  }
  if (sequence.isOwned() && sequence.frontRoom() > 0 && leaf::fits(sequence, item)) {
    return putInFront(sequence, sequence.layout(), item);
  }
  const Int count = sequence.flatCount();
  if (sequence.layout() != layout || layout == Layout::Utf8) {
    return pushFrontOfAny(sequence, item);
  }
  if (count >= limits::kSmallItems) {
    return sequence.isOwned() ? pushBeforeLong(sequence, item) : pushFrontOfAny(sequence, item);
  }
  // A list is built by many pushes in a row, and room for packed items is cheap. The back keeps
  // some of its room, so that alternating sides stays cheap.
  const Int room = sequence.isOwned() ? std::min(sequence.room(), limits::kSmallItems) : 0;
  const bool isPacked = layout != Layout::Values;
  const Int headStart = isPacked ? leaf::firstCapacity(Layout::Ints) : 0;
  const Int wanted = count + room + headStart;
  const Int capacity =
      sequence.isOwned() || isPacked ? leaf::grownCapacity(layout, wanted) : count + 1;
  const Int back = room / 2;
  return putInFront(moved(sequence, layout, capacity - count - back, back), layout, item);
}

// Calls `push` with the item's layout, as a constant if it is one of the commonest.
template <class Push>
[[gnu::always_inline]] inline Value byLayout(Value sequence, Value item, Push push) {
  const Layout layout = leaf::layoutFor(sequence.kind(), item);
  return layout == Layout::Ints     ? push(Layout::Ints)
         : layout == Layout::Values ? push(Layout::Values)
                                    : push(layout);
}

} // namespace

[[gnu::flatten, gnu::noinline]] Value pushSized(Value array, Value item, Int total) {
  const Int expected = std::min(total, limits::kMostReserved);
  return byLayout(array, item,
                  [&](Layout layout) { return pushBackAs(layout, array, item, expected); });
}

Value pushBack(Value sequence, Value item) {
  return pushSized(sequence, item, 0);
}

[[gnu::flatten]] Value pushFront(Value sequence, Value item) {
  return byLayout(sequence, item,
                  [&](Layout layout) { return pushFrontAs(layout, sequence, item); });
}

} // namespace pavo::seq
