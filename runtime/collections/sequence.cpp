// Each edit finds its leaf, edits that, and has the tree take in the pieces.
#include "runtime/collections/sequence.h"

#include "runtime/collections/flatten.h"
#include "runtime/collections/sequence_tree.h"

namespace pavo::seq {
namespace {

// A result: flat if it is small.
Value settle(Value sequence) {
  if (!sequence.isTree() || countOf(sequence) > limits::kSmallItems) {
    return sequence;
  }
  return leaf::gather(sequence.kind(), {sequence});
}

Value replace(const Path& path, const Pieces& pieces) {
  const std::span<const Value> leaves = pieces.all();
  return settle(leaves.size() == 1 ? Tree::replaceLeaf(path, leaves[0])
                                   : Tree::replaceLeaf(path, pieces));
}

Value& lastChild(Value tree) {
  return tree.as<Branch>()->children()[tree.as<Branch>()->size - 1];
}

// Puts one item into the room of the last leaf, with no Path, if the whole way there is owned.
bool pushInPlace(Value& sequence, Value item) {
  Value* last = &sequence;
  while (last->isOwned() && last->isTree() && !radix::is(*last)) {
    last = &lastChild(*last);
  }
  if (!last->isOwned() || last->isTree() || last->room() == 0 || !leaf::fits(*last, item)) {
    return false;
  }
  leaf::store(*last, last->flatCount(), item);
  last->tag += (Word{1} << tags::kCountShift) - (Word{1} << tags::kRoomShift);
  for (Value node = sequence; node.isTree(); node = lastChild(node)) {
    Policy::reweigh(node, node.as<Branch>()->size - 1, {1, 1});
  }
  return true;
}

// Two short sequences of like size are copied into one leaf, which compiled code reads inline.
// Adding a little at a time is left to the tree, as that would copy the same items again and again.
bool isWorthGathering(Value left, Value right) {
  const Int shorter = std::min(countOf(left), countOf(right));
  const Int total = countOf(left) + countOf(right);
  if (total > limits::kShiftBytes || 8 * shorter < total) {
    return false;
  }
  if (left.is(Kind::String)) {
    return octetsOf(left) + octetsOf(right) == total;
  }
  Int first = 0;
  const Layout layout = leafAt(left, first).layout();
  return layout == leafAt(right, first).layout() && total * widthOf(layout) <= limits::kShiftBytes;
}

// Lists and labels are joined so often that they skip the tree's care.
bool joinSmallLeaves(Value& left, Value right) {
  const Layout layout = left.layout();
  const Int count = left.flatCount();
  const Int added = right.flatCount();
  if (layout != right.layout() || layout == Layout::Tree || layout == Layout::Utf8 ||
      count + added > leaf::smallCount(layout)) {
    return false;
  }
  if (!left.isOwned() || left.room() < added) {
    // An owned sequence that has grown is likely to grow again.
    const Int capacity = count + added + (left.isOwned() && added < count ? count : 0);
    const Value moved = leaf::make(left.kind(), layout, count, capacity);
    leaf::copyInto(moved, 0, left);
    left = moved;
  }
  leaf::copyInto(left, count, right);
  left = resized(left, count + added, left.room() - added);
  return true;
}

// A small part is copied if it would keep much more alive: a long buffer, or items that nobody may
// clear. A shared tail is left as it is, since recursion over a list takes one at every step.
bool isCopiedOut(Value whole, Int start, Int end) {
  const bool keepsItems =
      whole.layout() == Layout::Values && !whole.isOwned() && end < whole.flatCount();
  const Int most = leaf::isText(whole) ? limits::kSmallOctets : limits::kSmallItems;
  return start < end && end - start <= most &&
         (keepsItems || countOf(whole) > limits::kLongSequence);
}

// A tree of text is left as it is: it may have more octets than one leaf of UTF-8 can hold.
Value copiedOut(Value part) {
  if (part.isTree()) {
    return settle(part);
  }
  return part.layout() == Layout::Utf8 ? leaf::gather(part.kind(), {part}) : leaf::copy(part);
}

Value append(Value sequence, Value tail, Int regrowBytes) {
  if (tail.flatCount() == 1 && (tail.isOwned() || tail.layout() != Layout::Values) &&
      pushInPlace(sequence, leaf::get(tail, 0, Access::Peek))) {
    return sequence;
  }
  Path path(sequence);
  path.descendToLastLeaf();
  return replace(path, leaf::append(path.tip(), tail, regrowBytes));
}

Value removeAt(Value sequence, Int index) {
  const Path path(sequence, index);
  return replace(path, leaf::remove(path.tip(), index));
}

[[gnu::always_inline]] inline bool fitsRadixTree(Value sequence, Value item) {
  return sequence.isTree() && radix::is(sequence) &&
         leaf::fits({tags::shape(Kind::Array, sequence.as<Branch>()->leafLayout)}, item);
}

// For a tree, a leaf that the item does not fit, or a shared one that is too long to copy.
Value updateAt(Value sequence, Int index, Value item) {
  const bool isWide = widthOf(sequence.layout()) >= static_cast<Int>(sizeof(Word));
  if (fitsRadixTree(sequence, item) || (isWide && leaf::fits(sequence, item))) {
    return radix::update(sequence, index, item);
  }
  // The path may lead through new general branches, but to a leaf that the old root has too.
  const Path path(sequence, index);
  if (path.tip().isOwned() && leaf::fits(path.tip(), item)) {
    leaf::store(path.tip(), index, item);
    return sequence;
  }
  return replace(path, leaf::update(path.tip(), index, item));
}

// Runs a push or a pop, on one buffer if that has been paid for.
template <class Operation>
Value pushOrPop(Value sequence, Operation operation) {
  sequence = plain(sequence);
  if (!earnsCredit(sequence)) {
    return operation(sequence);
  }
  const Flattening flattening(sequence);
  if (flattening.isPaidFor(sequence)) {
    return operation(leaf::gather(sequence.kind(), {sequence}));
  }
  return flattening.afterPushOrPop(operation(sequence));
}

[[gnu::noinline]] Value getFromAny(Value sequence, Int index, Access access) {
  // A loop over indices stays in one leaf for long. Taking needs the path's ownership as it is now.
  static constinit Cursor latest{Value::nil()};
  if (sequence.isTree() && access != Access::Take) {
    if (std::exchange(pavo_latest_read.tree, sequence.as<Branch>()) != sequence.as<Branch>()) {
      latest = Cursor(sequence.shared());
    }
    return sequence.is(Kind::String) ? latest.character(index, pavo_latest_read.run)
                                     : latest.item(index, access);
  }
  const Value holder = leafAt(sequence, index);
  return leaf::get(holder, index, access);
}

[[gnu::noinline]] Value updateAny(Value sequence, Int index, Value item) {
  sequence = plain(sequence);
  if (earnsCredit(sequence)) {
    const Flattening flattening(sequence);
    return flattening.afterUpdate(updateAt(sequence, index, item), index, item);
  }
  if (sequence.isTree() || !leaf::fits(sequence, item)) {
    return updateAt(sequence, index, item);
  }
  if (!sequence.isOwned()) {
    if (!leaf::isSmall(sequence) && leaf::byteSize(sequence) > limits::kCopiedBytes) {
      return updateAt(sequence, index, item);
    }
    sequence = leaf::copy(sequence);
  }
  leaf::store(sequence, index, item);
  return sequence;
}

} // namespace

constinit LatestRead pavo_latest_read;

Value withKind(Value sequence, Kind kind) {
  sequence = opened(sequence);
  return {(sequence.tag & ~tags::kKindMask) | static_cast<Word>(kind), sequence.payload};
}

// Among many versions these two wait for memory, and the shorter they are, the more of those waits
// the processor overlaps.
Value get(Value sequence, Int index, Access access) {
  if (!sequence.isTree() || !radix::is(sequence)) {
    return getFromAny(sequence, index, access);
  }
  const Value holder = radix::leafAt(sequence, index);
  return holder.layout() == Layout::Ints ? Value::integer(holder.as<Int>()[index])
                                         : getFromAny(holder, index, access);
}

Value update(Value sequence, Int index, Value item) {
  return !sequence.isOwned() && fitsRadixTree(sequence, item) ? radix::update(sequence, index, item)
                                                              : updateAny(sequence, index, item);
}

Value insert(Value sequence, Int index, Value item) {
  const Path path(opened(sequence), index);
  return replace(path, leaf::insert(path.tip(), index, leaf::Single(sequence.kind(), item).leaf()));
}

Value splice(Value sequence, Int index, Value inserted) {
  inserted = opened(inserted);
  if (inserted.isTree() || inserted.flatCount() == 0) {
    const auto [left, right] = split(sequence, index);
    return concat(concat(left, inserted), right);
  }
  const Path path(opened(sequence), index);
  return replace(path, leaf::insert(path.tip(), index, inserted));
}

Value remove(Value sequence, Int index) {
  sequence = opened(sequence);
  // Like a pop, this keeps the buffer of an array that it empties.
  const bool isLast = !sequence.isTree() && index == sequence.flatCount() - 1;
  return isLast ? popBack(sequence) : removeAt(sequence, index);
}

Value slice(Value sequence, Int start, Int end) {
  sequence = opened(sequence);
  // Text that is cut to nothing is likely to be filled again, so it keeps its buffer.
  const bool isCleared = end == 0 && sequence.layout() == Layout::Octets && leaf::isWhole(sequence);
  if (start == end && !isCleared) {
    return ownedEmpty(sequence.kind());
  }
  if (isCopiedOut(sequence, start, end)) {
    return copiedOut(Tree::slice(sequence, start, end));
  }
  if (!sequence.isTree()) {
    return leaf::trim(sequence, start, end);
  }
  // A tail that starts in the first leaf needs only that leaf replaced.
  Int first = 0;
  const Path path(sequence, first);
  if (end == countOf(sequence) && start < path.tip().flatCount()) {
    return replace(path, Pieces(leaf::trim(path.tip(), start, path.tip().flatCount())));
  }
  return settle(Tree::slice(sequence, start, end));
}

std::pair<Value, Value> split(Value sequence, Int index) {
  sequence = opened(sequence);
  const auto finishLeft = isCopiedOut(sequence, 0, index) ? copiedOut : settle;
  const auto finishRight = isCopiedOut(sequence, index, countOf(sequence)) ? copiedOut : settle;
  return {finishLeft(Tree::take(sequence, index)), finishRight(Tree::drop(sequence, index))};
}

Value concat(Value left, Value right) {
  left = opened(left);
  right = opened(right);
  if (countOf(left) == 0 || countOf(right) == 0) {
    return settle(countOf(left) == 0 ? right : left);
  }
  if (joinSmallLeaves(left, right)) {
    return left;
  }
  // A sequence that is built from many parts stays in few buffers.
  const bool isMinor = left.isOwned() && countOf(right) <= countOf(left);
  const bool isAppended =
      !right.isTree() &&
      (leaf::isSmall(right) || (isMinor && leaf::byteSize(right) <= limits::kShiftBytes));
  if (!(isAppended && left.isOwned()) && isWorthGathering(left, right)) {
    return leaf::gather(left.kind(), {left, right});
  }
  return isAppended ? appendCopy(left, right) : settle(Tree::join(left, right));
}

Value appendCopy(Value sequence, Value tail) {
  const Int added = tail.flatCount();
  if (sequence.isOwned() && sequence.layout() == tail.layout() && tail.layout() != Layout::Utf8 &&
      sequence.room() >= added) {
    leaf::copyInto(sequence, sequence.flatCount(), tail);
    return resized(sequence, sequence.flatCount() + added, sequence.room() - added);
  }
  return append(opened(sequence), tail, limits::kRegrowBytes);
}

Value pushBackOfAny(Value sequence, Value item) {
  const leaf::Single single(sequence.kind(), item);
  return pushOrPop(sequence,
                   [&](Value target) { return append(target, single.leaf(), leaf::kAnySize); });
}

Value pushFrontOfAny(Value sequence, Value item) {
  return pushOrPop(sequence, [&](Value target) {
    Int index = 0;
    const Path path(target, index);
    return replace(path, leaf::prepend(path.tip(), item));
  });
}

Value popBack(Value sequence) {
  return pushOrPop(sequence, [](Value target) {
    const Int last = countOf(target) - 1;
    if (target.isTree()) {
      return removeAt(target, last);
    }
    return target.isOwned() ? leaf::trim(target, 0, last) : slice(target, 0, last);
  });
}

Value popFront(Value sequence) {
  return pushOrPop(sequence, [](Value target) {
    return target.isTree() ? removeAt(target, 0) : leaf::trim(target, 1, target.flatCount());
  });
}

} // namespace pavo::seq
