#include "runtime/collections/flatten.h"

#include "runtime/collections/leaf.h"

namespace pavo::seq {
namespace {

// The buffer's items are never owned: the tree still has them too, and may hand them out.
struct Copy {
  Value buffer;
  Int done = 0;
};

Copy* copyIn(const Notes& notes) {
  return notes.target<Copy>(Notes::Shortcut::FlatCopy);
}

// O(1), as the buffer is not cleared: each of its items is written before it is read.
Copy startCopy(Value tree, Layout layout) {
  const Int count = countOf(tree);
  if (layout != Layout::Values) {
    return {leaf::make(tree.kind(), layout, count, count), 0};
  }
  const Word tag = tags::flat(tree.kind(), layout, count) | tags::kOwned | tags::kWhole;
  return {Value::object(tag, allocateUncleared(count * sizeof(Value))), 0};
}

// The layout is a guess from one item. If another does not fit, the copy starts again, once.
void advance(Copy& copy, Value tree) {
  const Int goal = std::min(copy.done + limits::kFlattenStep, countOf(tree));
  while (copy.done < goal) {
    Int start = copy.done;
    const Value from = leafAt(tree, start);
    const Int end = std::min(from.flatCount(), start + goal - copy.done);
    const Value part = leaf::slice(from, start, end).shared();
    if (!leaf::isStorableAs(copy.buffer.layout(), part)) {
      copy = startCopy(tree, Layout::Values);
      return;
    }
    leaf::copyInto(copy.buffer, copy.done, part);
    copy.done += end - start;
  }
}

} // namespace

Flattening::Flattening(Value tree) : notes_(std::exchange(tree.as<Branch>()->notes, {})) {}

bool Flattening::isPaidFor(Value tree) const {
  const Int count = countOf(tree);
  const Int price = count > limits::kLongSequence ? count / limits::kItemsPerCredit
                                                  : count / limits::kCachedItemsPerCredit;
  return copyIn(notes_) != nullptr || (notes_.credits > price && count <= leaf::kMaxCount);
}

Value Flattening::afterPushOrPop(Value result) const {
  if (earnsCredit(result)) {
    result.as<Branch>()->notes.credits = notes_.credits + 1;
  }
  return result;
}

Value Flattening::afterUpdate(Value result, Int index, Value item) const {
  if (!earnsCredit(result) || !isPaidFor(result)) {
    return afterPushOrPop(result);
  }
  if (countOf(result) <= limits::kFlattenAtOnce) {
    return leaf::gather(result.kind(), {result});
  }
  Copy* copy = copyIn(notes_);
  if (copy == nullptr) {
    copy = gcNew<Copy>(startCopy(result, leaf::layoutFor(result.kind(), item)));
  } else if (!leaf::fits(copy->buffer, item)) {
    *copy = startCopy(result, Layout::Values);
  } else if (index < copy->done) {
    leaf::store(copy->buffer, index, item.shared());
  }
  advance(*copy, result);
  if (copy->done == countOf(result)) {
    return copy->buffer;
  }
  result.as<Branch>()->notes.pointAt(Notes::Shortcut::FlatCopy, copy);
  return result;
}

} // namespace pavo::seq
