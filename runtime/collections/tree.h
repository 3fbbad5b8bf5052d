// The B-tree under both sequences and sorted collections. A branch is allocated at its exact size:
// it is written in place when it is owned and keeps its number of children, and otherwise rebuilt
// from a Row on the stack. Only `replaceLeaf` writes in place, so `take` and `drop` may both be
// given the same owned tree: each child goes to just one of them.
//
// A policy supplies what differs:
//   kFanOut                   the most children
//   indexWidth                a new branch's bytes of index for each child, given the children
//   canIndex                  whether a branch's index is wide enough for a new child
//   Index, indexOf, indexAt   what a branch needs to know of a child, from it or from its parent
//   fill                      writes a new branch's index and totals
//   Weight, weigh, reweigh    a leaf's share of the totals; applies a change in it to a branch
//   isSparse, shouldMerge     whether a leaf looks for a neighbour; whether two become one
//   merge, sliceLeaf          the operations on leaves
#pragma once

#include "runtime/collections/path.h"

#include <cstring>
#include <span>

namespace pavo {

// What an edit leaves in the place of one node.
class Pieces {
public:
  Pieces() = default;
  template <class... Values>
  explicit Pieces(Value first, Values... rest) {
    add(first);
    (add(rest), ...);
  }

  void add(Value piece) {
    if (piece.isTree() || piece.flatCount() > 0) {
      pieces_[size_++] = piece;
    }
  }

  std::span<const Value> all() const { return {pieces_, size_}; }

private:
  Value pieces_[3];
  std::size_t size_ = 0;
};

template <class Index>
struct Child {
  Value node;
  Index index;
};

// All trees given to these functions are `plain`, and all that they give are.
template <class Policy>
class Tree {
public:
  // O(log n).
  static Value join(Value left, Value right) {
    if (countOf(left) == 0) {
      return right;
    }
    if (countOf(right) == 0) {
      return left;
    }
    const bool merges = Policy::shouldMerge(lastLeaf(left), firstLeaf(right));
    Row row(left.kind());
    joinInto(row, general(left), general(right), merges);
    return row.root();
  }

  // The first `count` items. O(log n): each join costs a difference of heights, and those add up.
  static Value take(Value tree, Int count) {
    if (count == countOf(tree)) {
      return tree;
    }
    if (count == 0) {
      return ownedEmpty(tree.kind());
    }
    tree = general(tree);
    if (!tree.isTree()) {
      return Policy::sliceLeaf(tree, 0, count);
    }
    const Word slot = slotAt(tree, count);
    Row row(tree.kind());
    row.addChildren(tree, 0, slot);
    if (count > 0) {
      row.attach(take(childOf(tree, slot), count));
    }
    return row.root();
  }

  // All but the first `count` items. O(log n).
  static Value drop(Value tree, Int count) {
    if (count == 0) {
      return tree;
    }
    if (count == countOf(tree)) {
      return ownedEmpty(tree.kind());
    }
    tree = general(tree);
    if (!tree.isTree()) {
      return Policy::sliceLeaf(tree, count, tree.flatCount());
    }
    const Word slot = slotAt(tree, count);
    Row row(tree.kind());
    row.add(drop(childOf(tree, slot), count));
    row.attachChildren(tree, slot + 1);
    return row.root();
  }

  // O(log n). `start` must be below `end`.
  static Value slice(Value tree, Int start, Int end) {
    const Int count = end - start;
    while (tree.isTree()) {
      Int inner = start;
      const Value child = childAt(tree, inner);
      if (count > countOf(child) - inner) {
        return drop(take(tree, start + count), start);
      }
      tree = child;
      start = inner;
    }
    return Policy::sliceLeaf(tree, start, start + count);
  }

  // The tree with `leaf`, which is not empty, in the place of the path's tip. O(log n).
  static Value replaceLeaf(const Path& path, Value leaf) {
    if (path.depth() == 0) {
      return leaf;
    }
    if (!path.tip().isOwned() || Policy::isSparse(leaf)) {
      return replaceLeaf(path, Pieces(leaf));
    }
    const Weight change = Policy::weigh(leaf) - Policy::weigh(path.tip());
    Value node = leaf;
    for (Word level = path.depth(); level-- > 0;) {
      node = setChild(path.node(level), path.slot(level), node, change);
    }
    return node;
  }

  static Value replaceLeaf(const Path& path, Pieces pieces) {
    Weight change = Weight{} - Policy::weigh(path.tip());
    for (const Value leaf : pieces.all()) {
      change = change + Policy::weigh(leaf);
    }
    for (Word level = path.depth(); level-- > 0;) {
      const Value node = path.node(level);
      const Word slot = path.slot(level);
      if (pieces.all().size() == 1 && standsAlone(node, slot, pieces.all()[0])) {
        pieces = Pieces(setChild(writable(node), slot, pieces.all()[0], change));
      } else {
        pieces = rebuild(node, slot, pieces);
      }
    }
    if (pieces.all().size() == 1) {
      return plain(pieces.all()[0]);
    }
    Row row(path.tip().kind());
    for (const Value piece : pieces.all()) {
      row.attach(piece);
    }
    return row.root();
  }

  // O(n). There is at least one node; all have one height. Uses the span as scratch space.
  static Value fromNodes(std::span<Value> nodes) {
    while (nodes.size() > 1) {
      const Word parents = (nodes.size() + kFanOut - 1) / kFanOut;
      Word next = 0;
      for (Word parent = 0; parent < parents; ++parent) {
        Row row(nodes[0].kind());
        for (Word left = (nodes.size() - next) / (parents - parent); left > 0; --left) {
          row.add(nodes[next++]);
        }
        nodes[parent] = row.root();
      }
      nodes = nodes.first(parents);
    }
    return nodes[0];
  }

  // A branch with one child, whose tag has room for an origin.
  static Value wrap(Value leaf) {
    Row row(leaf.kind());
    row.add(leaf);
    return row.pack(0, 1);
  }

  // The branch itself if it is owned, and otherwise an owned copy.
  static Value writable(Value tree) {
    if (tree.isOwned()) {
      return tree;
    }
    Branch* from = tree.as<Branch>();
    const Value copy = makeBranch(tree.kind(), from->size, from->height, from->indexWidth);
    Branch* to = copy.as<Branch>();
    to->count = from->count;
    if (tree.is(Kind::String)) {
      to->octets = from->octets;
    }
    copyValues(to->children(), from->children(), static_cast<Int>(from->size), tree);
    std::memcpy(to->ends(), from->ends(), std::size_t{from->size} * from->indexWidth);
    return copy;
  }

  static constexpr Word kFanOut = Policy::kFanOut;
  // Well below half, so that a split is not undone by the next removal.
  static constexpr Word kMinFanOut = std::max<Word>(2, kFanOut / 4);

private:
  using Index = typename Policy::Index;
  using Weight = typename Policy::Weight;

  // Up to two branches' worth of nodes of one height.
  class Row {
  public:
    explicit Row(Kind kind) : kind_(kind) {}

    void add(Value node) { children_[size_++] = {node, Policy::indexOf(node)}; }

    void addChildren(Value tree, Word from, Word to) {
      Child<Index>* next = children_ + size_;
      for (Word slot = from; slot < to; ++slot) {
        *next++ = {childOf(tree, slot), Policy::indexAt(tree, slot)};
      }
      size_ += to - from;
    }

    // Adds a node, joined to the last one if either is too low or too small to stand alone.
    void attach(Value node) {
      if (size_ == 0) {
        add(node);
      } else {
        joinInto(*this, children_[--size_].node, node, false);
      }
    }

    void attachChildren(Value tree, Word from) {
      const Word size = tree.as<Branch>()->size;
      if (from < size) {
        attach(childOf(tree, from));
        addChildren(tree, from + 1, size);
      }
    }

    Value pack(Word from, Word to) const {
      const Word height = heightOf(children_[from].node) + 1;
      const Word indexWidth = Policy::indexWidth(std::span(children_ + from, to - from));
      const Value tree = makeBranch(kind_, to - from, height, indexWidth);
      Policy::fill(tree, children_ + from);
      return tree;
    }

    template <class Sink>
    void packInto(Sink& sink) const {
      const Word middle = size_ > kFanOut ? size_ / 2 : 0;
      if (middle > 0) {
        sink.add(pack(0, middle));
      }
      sink.add(pack(middle, size_));
    }

    Value root() const {
      if (size_ == 0) {
        return ownedEmpty(kind_);
      }
      return size_ == 1 ? children_[0].node : pack(0, size_);
    }

  private:
    Kind kind_;
    Word size_ = 0;
    union { // left uninitialised
      Child<Index> children_[2 * kFanOut];
    };
  };

  static Value firstLeaf(Value tree) {
    while (tree.isTree()) {
      tree = anyChildOf(tree, 0);
    }
    return tree;
  }

  static Value lastLeaf(Value tree) {
    while (tree.isTree()) {
      tree = anyChildOf(tree, tree.as<Branch>()->size - 1);
    }
    return tree;
  }

  static bool isFullEnough(Value tree) { return tree.as<Branch>()->size >= kMinFanOut; }

  // Adds one or two nodes as high as the higher of the two. Goes down only as far as the heights
  // differ, unless it is to reach the leaves on either side of the seam.
  static void joinInto(Row& out, Value left, Value right, bool toLeaves) {
    const Word leftHeight = heightOf(left);
    const Word rightHeight = heightOf(right);
    if (leftHeight == rightHeight) {
      if (leftHeight == 0 && Policy::shouldMerge(left, right)) {
        out.add(Policy::merge(left, right));
        return;
      }
      if (leftHeight == 0 || (!toLeaves && isFullEnough(left) && isFullEnough(right))) {
        out.add(left);
        out.add(right);
        return;
      }
    }
    Row row(left.kind());
    if (leftHeight >= rightHeight) {
      left = general(left);
      const Word last = left.as<Branch>()->size - 1;
      row.addChildren(left, 0, last);
      left = childOf(left, last);
    }
    if (rightHeight >= leftHeight) {
      right = general(right);
      joinInto(row, left, childOf(right, 0), toLeaves);
      row.addChildren(right, 1, right.as<Branch>()->size);
    } else {
      joinInto(row, left, right, toLeaves);
    }
    row.packInto(out);
  }

  // Whether `child` can take the slot as it is, without joining a neighbour.
  static bool standsAlone(Value tree, Word slot, Value child) {
    if (!Policy::canIndex(tree, child)) {
      return false;
    }
    if (child.isTree()) {
      return isFullEnough(child);
    }
    if (!Policy::isSparse(child)) {
      return true;
    }
    const bool isLast = slot + 1 == tree.as<Branch>()->size;
    return (slot == 0 || !Policy::shouldMerge(childOf(tree, slot - 1), child)) &&
           (isLast || !Policy::shouldMerge(child, childOf(tree, slot + 1)));
  }

  static Value setChild(Value tree, Word slot, Value child, Weight change) {
    tree.as<Branch>()->children()[slot] = child;
    Policy::reweigh(tree, slot, change);
    return tree;
  }

  static Pieces rebuild(Value tree, Word slot, const Pieces& pieces) {
    Row row(tree.kind());
    row.addChildren(tree, 0, slot);
    for (const Value piece : pieces.all()) {
      row.attach(piece);
    }
    row.attachChildren(tree, slot + 1);
    Pieces result;
    row.packInto(result);
    return result;
  }
};

} // namespace pavo
