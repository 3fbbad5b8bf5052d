// The state is 0, twice the credits plus one, or the address of a copy under way.
#include "runtime/collections/flatten.h"

#include "runtime/collections/leaf.h"

namespace pavo::seq {
namespace {

// The buffer's items are never owned: the tree still has them too, and may hand them out.
struct Copy {
  Value buffer;
  Int done = 0;
};

Copy* copyIn(Word state) {
  return state % 2 == 0 ? reinterpret_cast<Copy*>(state) : nullptr;
}

Word withCredit(Word state) {
  return (state | 1) + 2;
}

Copy startCopy(Value tree, Layout layout) {
  return {leaf::make(tree.kind(), layout, countOf(tree), countOf(tree)), 0};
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

Flattening::Flattening(Value tree) : state_(std::exchange(tree.as<Branch>()->extra, 0)) {}

bool Flattening::isPaidFor(Value tree) const {
  const auto credits = static_cast<Int>(state_ / 2);
  return copyIn(state_) != nullptr ||
         (credits > countOf(tree) / limits::kItemsPerCredit && countOf(tree) <= leaf::kMaxCount);
}

Value Flattening::afterPushOrPop(Value result) const {
  if (earnsCredit(result)) {
    result.as<Branch>()->extra = withCredit(state_);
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
  Copy* copy = copyIn(state_);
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
  result.as<Branch>()->extra = reinterpret_cast<Word>(copy);
  return result;
}

} // namespace pavo::seq
