#include "runtime/collections/radix.h"

#include "runtime/collections/sequence_tree.h"
#include <cstring>

namespace pavo::radix {
namespace {

// Gives an owned link. The branch's own links are left to the caller.
[[gnu::always_inline]] inline Word allocateBranch(Int count, Word size, Word height,
                                                  Layout layout) {
  auto* branch =
      new (allocate(sizeof(Branch) + size * sizeof(Word))) Branch(size, height, 0, layout);
  branch->count = count;
  return reinterpret_cast<Word>(branch) | kOwnedLink;
}

const Branch& branchAt(Word link) {
  return *reinterpret_cast<const Branch*>(link & ~kLinkFlags);
}

// A branch whose children are the spans of `count` shared items.
Word spread(Word items, Int count, Word height, Layout layout) {
  const auto size = static_cast<Word>(((count - 1) >> childBits(height)) + 1);
  const Word link = allocateBranch(count, size, height, layout);
  const Word stride = static_cast<Word>(widthOf(layout)) << childBits(height);
  for (Word slot = 0; slot < size; ++slot) {
    linksOf(link)[slot] = (items + slot * stride) | kSpanLink;
  }
  return link;
}

// For a shared branch.
[[gnu::always_inline]] inline Word copyBranch(Word link) {
  const Branch& branch = branchAt(link);
  Word copy = 0;
  const auto copyLinks = [&](Word size) {
    copy = allocateBranch(branch.count, size, branch.height, branch.leafLayout);
#pragma GCC unroll 8
    for (Word slot = 0; slot + 1 < size; slot += 2) {
      Word __attribute__((vector_size(2 * sizeof(Word)))) pair;
      std::memcpy(&pair, linksOf(link) + slot, sizeof pair);
      pair &= ~kOwnedLink;
      std::memcpy(linksOf(copy) + slot, &pair, sizeof pair);
    }
    if (size % 2 != 0) {
      linksOf(copy)[size - 1] = linksOf(link)[size - 1] & ~kOwnedLink;
    }
  };
  if (branch.size == limits::kSequenceFanOut) { // a constant size leaves no loop
    copyLinks(limits::kSequenceFanOut);
  } else {
    copyLinks(branch.size);
  }
  return copy;
}

Word heightFor(Int count) {
  const int bits = static_cast<int>(std::bit_width(static_cast<Word>(count - 1)));
  return static_cast<Word>((bits - kLeafBits + kSlotBits - 1) / kSlotBits);
}

// The root of an owned tree with the same items.
Word ownedRoot(Value sequence) {
  if (!sequence.isTree()) {
    const Int count = sequence.flatCount();
    return spread(sequence.payload, count, heightFor(count), sequence.layout());
  }
  return sequence.isOwned() ? sequence.payload : copyBranch(sequence.payload);
}

// Asks for every node that an update will copy. The misses of the cache then come as early as they
// can, and not each after the copy before it.
[[gnu::always_inline]] inline void prefetchPath(const Branch& root, Int index) {
  Word link = reinterpret_cast<Word>(&root);
  prefetch<kPrefetchedBytes>(link);
  for (int bits = childBits(root.height); bits >= kLeafBits && (link & kSpanLink) == 0;
       bits -= kSlotBits) {
    link = linksOf(link)[slotAt(index, bits)];
    prefetch<kPrefetchedBytes>(link);
  }
}

} // namespace

[[gnu::flatten]] Value update(Value sequence, Int index, Value item) {
  if (sequence.isTree()) {
    prefetchPath(*sequence.as<Branch>(), index);
  }
  const Branch& root = branchAt(ownedRoot(sequence));
  const Layout layout = root.leafLayout;
  int bits = childBits(root.height);
  Word* link = linksOf(reinterpret_cast<Word>(&root)) + slotAt(index, bits);
  for (Word height = root.height - 1; height > 0; --height) {
    if ((*link & kSpanLink) != 0) {
      *link = spread(*link & ~kLinkFlags, countAround(root, index, bits), height, layout);
    } else if ((*link & kOwnedLink) == 0) {
      *link = copyBranch(*link);
    }
    bits -= kSlotBits;
    link = linksOf(*link) + slotAt(index, bits);
  }
  Value holder{tags::flat(sequence.kind(), layout, countAround(root, index, kLeafBits)),
               *link & ~kLinkFlags};
  if ((*link & kOwnedLink) == 0) {
    holder = leaf::copy(holder);
    *link = holder.payload | kOwnedLink;
  }
  leaf::store(holder, index % limits::kSmallItems, item);
  return Value::object(tags::shape(sequence.kind(), Layout::Tree) | tags::kOwned, &root);
}

Value toGeneral(Value tree) {
  const Branch& branch = *tree.as<Branch>();
  Value children[limits::kSequenceFanOut];
  for (Word slot = 0; slot < branch.size; ++slot) {
    Value& child = children[slot] = radix::childOf(tree, slot);
    if (!child.isTree() && branch.height > 1) { // a general tree has all its leaves at one depth
      const Word link = spread(child.payload, countOf(child), branch.height - 1, child.layout());
      child = {tags::shape(tree.kind(), Layout::Tree), link & ~kLinkFlags};
    }
  }
  const std::span all(children, branch.size);
  if (branch.height == 1 || branch.count == static_cast<Int>(branch.size)
                                                << childBits(branch.height)) {
    return seq::Tree::fromNodes(all);
  }
  // The last child may have too few children to stand alone. If it has only one, it comes back as
  // that, which may be a leaf or a full radix tree.
  const Value last = toGeneral(all.back());
  return branch.size == 1 ? last
                          : seq::Tree::join(seq::Tree::fromNodes(all.first(branch.size - 1)), last);
}

} // namespace pavo::radix
