// Ways down a tree. Each step hands the root's kind and the path's ownership on to the child, so
// the owned bit of whatever comes out tells whether it may be written.
#pragma once

#include "runtime/collections/branch.h"
#include "runtime/collections/limits.h"
#include "runtime/collections/radix.h"
#include "runtime/memory/heap.h"

#include <algorithm>
#include <cstring>

namespace pavo {

inline Word heightOf(Value collection) {
  return collection.isTree() ? collection.as<Branch>()->height : 0;
}

// The node in a form whose children `childOf` and `slotAt` can find.
inline Value general(Value node) {
  return node.isTree() && radix::is(node) ? radix::toGeneral(node) : node;
}

inline Value childOf(Value tree, Word slot) {
  const Value child = tree.as<Branch>()->children()[slot];
  const Word kept = child.tag & ~tags::kKindMask & (tree.tag | ~tags::kOwned);
  return {kept | (tree.tag & tags::kKindMask), child.payload};
}

// For what only reads, and does not mind leaves at several depths.
inline Value anyChildOf(Value tree, Word slot) {
  return radix::is(tree) ? radix::childOf(tree, slot) : childOf(tree, slot);
}

// Without an origin, and without the branch that was only there to carry it.
inline Value plain(Value collection) {
  while (collection.isTree()) {
    if (collection.as<Branch>()->size > 1) {
      return {collection.tag & (tags::kShapeMask | tags::kOwned), collection.payload};
    }
    collection = childOf(collection, 0);
  }
  return collection;
}

// An argument, ready for its nodes to be rearranged: plain, and without the root's notes.
inline Value opened(Value collection) {
  collection = plain(collection);
  if (collection.isTree() && collection.isOwned() && !collection.is(Kind::String)) {
    collection.as<Branch>()->notes = {};
  }
  return collection;
}

inline Value ownedEmpty(Kind kind) {
  return {Value::empty(kind).tag | tags::kOwned, 0};
}

// An owned branch with nothing in it yet, and `indexWidth` bytes of index for each child.
inline Value makeBranch(Kind kind, Word size, Word height, std::size_t indexWidth) {
  void* memory = allocate(sizeof(Branch) + size * (sizeof(Value) + indexWidth));
  return Value::object(tags::shape(kind, Layout::Tree) | tags::kOwned,
                       new (memory) Branch(size, height, indexWidth));
}

// The same flat collection with another count and room, and no room at its front.
inline Value resized(Value leaf, Int count, Int room) {
  const Word flags = leaf.tag & ((Word{1} << tags::kFrontShift) - 1);
  const Word cappedRoom = std::min(static_cast<Word>(room), tags::kMaxRoom);
  return {flags | cappedRoom << tags::kRoomShift | static_cast<Word>(count) << tags::kCountShift,
          leaf.payload};
}

// The bytes that an item or a key takes; in UTF-8, at least.
constexpr Int widthOf(Layout layout) {
  constexpr Word kWidths = 0x00'08'01'01'01'08'08'10; // a byte each, Values lowest
  return static_cast<Int>(kWidths >> 8 * static_cast<int>(layout) & 0xff);
}

// Copies values out of `source`. Their owned bits come along only if it was owned itself.
inline void copyValues(Value* to, const Value* from, Int count, Value source) {
  using Words [[gnu::vector_size(sizeof(Value))]] = Word;
  const Words mask = {source.tag | ~tags::kOwned, ~Word{0}};
#pragma GCC unroll 2
  for (Int i = 0; i < count; ++i) {
    Words words;
    std::memcpy(&words, from + i, sizeof words);
    words &= mask;
    std::memcpy(static_cast<void*>(to + i), &words, sizeof words);
  }
}

// The last of 0 ... count - 1 that `holds`, or else 0; those that hold come first. There is no
// branch to mispredict, not even the loop's for counts up to `kUsualMost`, a power of two.
template <Int kUsualMost, class Predicate>
[[gnu::always_inline]] inline Int lastWhere(Int count, Predicate holds) {
  Int base = 0;
  const auto halve = [&] {
    const Int half = count >> 1;
    base += half & -static_cast<Int>(holds(base + half));
    count -= half;
  };
  while (count > kUsualMost) {
    halve();
  }
#pragma GCC unroll 8
  for (Int most = kUsualMost; most > 1; most /= 2) {
    halve();
  }
  return base;
}

// The child that holds `position`, which becomes relative to it. The end is in the last child.
[[gnu::always_inline]] inline Word slotAt(Value tree, Int& position) {
  Branch* branch = tree.as<Branch>();
  const Int last = static_cast<Int>(branch->size) - 1;
  Int slot = 0;
  if (tree.isSequence()) {
    // The size, the index and a child would each miss the cache in turn, among many versions.
    prefetch<sizeof(Branch) + limits::kSequenceFanOut * (sizeof(Value) + sizeof(Int))>(
        tree.payload);
    // A child starts where the one before it ends. `starts[0]` is not a start, and is masked out.
    const Int* starts = branch->ends() - 1;
    const auto holds = [&](Int i) { return starts[i] <= position; };
    slot = lastWhere<limits::kSequenceFanOut>(last + 1, holds);
    position -= starts[slot] & -static_cast<Int>(slot > 0);
  } else {
    for (; slot < last && position >= countOf(branch->children()[slot]); ++slot) {
      position -= countOf(branch->children()[slot]);
    }
  }
  return static_cast<Word>(slot);
}

// For any tree. These two give what holds `position`, which becomes relative to it.
inline Value childAt(Value tree, Int& position) {
  if (!radix::is(tree)) {
    return childOf(tree, slotAt(tree, position));
  }
  const int bits = radix::childBits(heightOf(tree));
  return radix::childOf(tree,
                        radix::slotAt(std::exchange(position, position % (Int{1} << bits)), bits));
}

inline Value leafAt(Value collection, Int& position) {
  while (collection.isTree()) {
    if (radix::is(collection)) {
      return radix::leafAt(collection, position);
    }
    collection = childOf(collection, slotAt(collection, position));
  }
  return collection;
}

template <class Visitor>
void forEachLeaf(Value collection, Visitor&& visit) {
  if (!collection.isTree()) {
    visit(collection);
    return;
  }
  for (Word slot = 0; slot < collection.as<Branch>()->size; ++slot) {
    forEachLeaf(anyChildOf(collection, slot), visit);
  }
}

// A descent that remembers its steps, for an edit to climb back up.
class Path {
public:
  explicit Path(Value root) : tip_(root) {}

  // Goes down to the leaf that holds `position`, which becomes relative to it.
  Path(Value root, Int& position) : tip_(root) {
    while ((tip_ = general(tip_)).isTree()) {
      descend(slotAt(tip_, position));
    }
  }

  void descend(Word slot) {
    steps_[depth_++] = {tip_.tag, tip_.payload, slot};
    tip_ = childOf(tip_, slot);
  }

  void climbToRoot() {
    tip_ = root();
    depth_ = 0;
  }

  void descendToLastLeaf() {
    while ((tip_ = general(tip_)).isTree()) {
      descend(tip_.as<Branch>()->size - 1);
    }
  }

  Value tip() const { return tip_; }
  Value root() const { return depth_ == 0 ? tip_ : node(0); }
  Word depth() const { return depth_; }
  Value node(Word level) const { return {steps_[level].tag, steps_[level].payload}; }
  Word slot(Word level) const { return steps_[level].slot; }

private:
  // Bare words, so that the steps not taken are never initialised.
  struct Step {
    Word tag;
    Word payload;
    Word slot;
  };

  Value tip_;
  Word depth_ = 0;
  Step steps_[limits::kMaxHeight];
};

} // namespace pavo
