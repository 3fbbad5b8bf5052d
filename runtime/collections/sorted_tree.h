// The tree of a set or map: a branch records each child's least key. That is kept exact, so any
// two trees whose keys do not overlap can be joined as they are.
#pragma once

#include "runtime/collections/sorted_leaf.h"
#include "runtime/collections/tree.h"

namespace pavo::sorted {

struct Policy {
  static constexpr Word kFanOut = limits::kSortedFanOut;

  using Index = Value;
  using Weight = Int;

  static Word indexWidth(Index) { return sizeof(Value); }

  static Value indexOf(Value node) {
    if (node.isTree()) {
      return node.as<Branch>()->lowerBounds()[0];
    }
    return node.flatCount() > 0 ? keyIn(node, 0) : Value::nil();
  }

  static Value indexAt(Value tree, Word slot) { return tree.as<Branch>()->lowerBounds()[slot]; }

  static void fill(Value tree, const Child<Value>* from) {
    Branch* branch = tree.as<Branch>();
    Value* bounds = branch->lowerBounds();
    Int count = 0;
    for (Word slot = 0, size = branch->size; slot < size; ++slot) {
      branch->children()[slot] = from[slot].node;
      bounds[slot] = from[slot].index;
      count += countOf(from[slot].node);
    }
    branch->count = count;
  }

  static Int weigh(Value leaf) { return leaf.flatCount(); }

  static void reweigh(Value tree, Word slot, Int change) {
    Branch* branch = tree.as<Branch>();
    branch->count += change;
    branch->lowerBounds()[slot] = indexOf(branch->children()[slot]);
  }

  static bool isSparse(Value leaf) { return leaf.flatCount() <= limits::kSortedLeaf / 4; }

  static bool shouldMerge(Value left, Value right) {
    return (isSparse(left) || isSparse(right)) &&
           left.flatCount() + right.flatCount() <= limits::kSortedLeaf;
  }

  static Value merge(Value left, Value right) {
    return gatherLeaf({{left, 0, left.flatCount()}, {right, 0, right.flatCount()}});
  }

  static Value sliceLeaf(Value leaf, Int start, Int end) {
    return gatherLeaf({{leaf, start, end}});
  }
};

using Tree = pavo::Tree<Policy>;

// Makes a collection of entries that come in ascending order. O(n).
class Builder {
public:
  explicit Builder(Kind kind) : kind_(kind) {}

  void add(Entry entry) {
    if (size_ == limits::kSortedLeaf) {
      flush();
    }
    pending_[size_++] = entry;
  }

  Value finish() {
    if (leaves_.empty()) {
      return size_ == 0 ? ownedEmpty(kind_) : makeLeaf(kind_, {pending_, size_});
    }
    flush();
    return Tree::fromNodes(leaves_);
  }

private:
  void flush() { leaves_.push_back(makeLeaf(kind_, {pending_, std::exchange(size_, 0)})); }

  Kind kind_;
  GcVector<Value> leaves_;
  std::size_t size_ = 0;
  union { // left uninitialised
    Entry pending_[limits::kSortedLeaf];
  };
};

// A result: flat if it fits one leaf.
inline Value settle(Value collection) {
  if (!collection.isTree() || countOf(collection) > limits::kSortedLeaf) {
    return collection;
  }
  Builder builder(collection.kind());
  forEachLeaf(collection, [&](Value leaf) {
    for (Int i = 0; i < leaf.flatCount(); ++i) {
      builder.add(entryIn(leaf, i));
    }
  });
  return builder.finish();
}

} // namespace pavo::sorted
