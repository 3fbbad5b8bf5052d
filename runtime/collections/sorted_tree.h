// The tree of a set or map: a branch records each child's least key. That is always up to date, so
// any two trees whose keys do not overlap can be joined as they are.
#pragma once

#include "runtime/collections/sorted_leaf.h"
#include "runtime/collections/tree.h"

namespace pavo::sorted {

struct Policy {
  static constexpr Word kFanOut = limits::kSortedFanOut;
  // A leaf with so few entries merges with a neighbour, if the two fit one.
  static constexpr Int kMostInSparse = limits::unlessTiny(5, 1);

  // A child's least key. The value is nil if the abbreviation is exact.
  struct Index {
    Word abbreviation;
    Value key;
  };
  using Weight = Int;

  static Word indexWidth(std::span<const Child<Index>> children) {
    Word flags = 0;
    for (const Child<Index>& child : children) {
      flags |= child.index.abbreviation;
    }
    return sizeof(Word) + (abbreviation::isExact(flags) ? 0 : sizeof(Value));
  }

  static bool canIndex(Value tree, Value child) {
    return tree.as<Branch>()->hasLeastKeys() || abbreviation::isExact(indexOf(child).abbreviation);
  }

  static Index indexOf(Value node) {
    if (node.isTree()) {
      return indexAt(node, 0);
    }
    const Word least = node.flatCount() > 0 ? abbreviationIn(node, 0) : 0;
    return {least, abbreviation::isExact(least) ? Value::nil() : keyIn(node, 0)};
  }

  static Index indexAt(Value tree, Word slot) {
    Branch* branch = tree.as<Branch>();
    return {branch->abbreviations()[slot],
            branch->hasLeastKeys() ? branch->leastKeys()[slot] : Value::nil()};
  }

  static void setIndex(Branch& branch, Word slot, const Index& index) {
    branch.abbreviations()[slot] = index.abbreviation;
    if (branch.hasLeastKeys()) {
      branch.leastKeys()[slot] = index.key;
    }
  }

  static void fill(Value tree, const Child<Index>* from) {
    Branch* branch = tree.as<Branch>();
    Int count = 0;
    for (Word slot = 0, size = branch->size; slot < size; ++slot) {
      branch->children()[slot] = from[slot].node;
      setIndex(*branch, slot, from[slot].index);
      count += countOf(from[slot].node);
    }
    branch->count = count;
  }

  static Int weigh(Value leaf) { return leaf.flatCount(); }

  static void reweigh(Value tree, Word slot, Int change) {
    Branch* branch = tree.as<Branch>();
    branch->count += change;
    setIndex(*branch, slot, indexOf(branch->children()[slot]));
  }

  static bool isSparse(Value leaf) { return leaf.flatCount() <= kMostInSparse; }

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

  void add(const Entry& entry) {
    if (size_ == limits::kSortedLeaf) {
      flush();
    }
    pending_[size_++] = entry;
  }

  // That row of a leaf. Field by field, as a load of two fields at once would wait for their
  // stores.
  void add(Value leaf, Int index) {
    if (size_ == limits::kSortedLeaf) {
      flush();
    }
    Entry& entry = pending_[size_++];
    const Key key = keyOf(leaf, index);
    entry.key.value = key.value;
    entry.key.abbreviation = key.abbreviation;
    entry.key.layout = key.layout;
    entry.value = valueIn(leaf, index);
  }

  [[gnu::noinline]] Value finish() {
    if (leaves_.empty()) {
      return size_ == 0 ? ownedEmpty(kind_) : makeLeaf(kind_, {pending_, size_});
    }
    flush();
    return Tree::fromNodes(leaves_);
  }

private:
  [[gnu::noinline]] void flush() {
    leaves_.push_back(makeLeaf(kind_, {pending_, std::exchange(size_, 0)}));
  }

  Kind kind_;
  GcVector<Value> leaves_;
  std::size_t size_ = 0;
  union { // left uninitialised
    Entry pending_[limits::kSortedLeaf];
  };
};

// Every result goes through this, which makes it flat if it fits one leaf.
inline Value settle(Value collection) {
  if (!collection.isTree() || countOf(collection) > limits::kSortedLeaf) {
    return collection;
  }
  Builder builder(collection.kind());
  forEachLeaf(collection, [&](Value leaf) {
    for (Int i = 0; i < leaf.flatCount(); ++i) {
      builder.add(leaf, i);
    }
  });
  return builder.finish();
}

} // namespace pavo::sorted
