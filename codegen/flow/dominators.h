// Which instructions have finished on every path to a place in a function.
#pragma once

#include "codegen/flow/graph.h"

#include <map>

namespace pavo::flow {

// The place just before the instruction at that position. Block parameters come before position 0.
struct Point {
  const Block* block = nullptr;
  std::size_t position = 0;
};

// A throw can leave a block from its first instruction that can throw. So each block is two nodes:
// its head, up to that instruction, leads to the handler and to its tail, which leads to the
// targets.
class Dominators {
public:
  // The function's blocks are in order (see `orderBlocks`).
  explicit Dominators(const Function& function);

  // Whether every path to `later` passes `earlier`.
  bool dominates(Point earlier, Point later) const;

  // The nearest other block whose start dominates this one, which is not the entry.
  const Block* parentOf(const Block& block) const {
    return blocks_[parents_[nodeOf({&block, 0})] / 2];
  }

  // Each block comes before those that it dominates, and they follow it without a gap.
  std::vector<Block*> blocksInPreorder() const;

private:
  unsigned nodeOf(Point point) const;

  std::vector<Block*> blocks_;
  std::vector<std::size_t> firstThrow_; // by block
  std::vector<unsigned> parents_;
  // The tree, numbered so that a node's descendants lie from its `entered` up to its `left`.
  std::vector<unsigned> entered_;
  std::vector<unsigned> left_;
};

// What is known from some place on, for a walk over the blocks in preorder. A fact is a pointer.
template <class Key, class Fact>
class DominatingFacts {
public:
  explicit DominatingFacts(const Dominators& dominators) : dominators_(dominators) {}

  void add(Key key, Point from, Fact fact) { facts_[std::move(key)].emplace_back(from, fact); }

  // The latest that holds here, or null. The walk never comes back to those that do not.
  Fact find(const Key& key, Point here) {
    const auto found = facts_.find(key);
    if (found == facts_.end()) {
      return nullptr;
    }
    auto& stack = found->second;
    while (!stack.empty() && !dominators_.dominates(stack.back().first, here)) {
      stack.pop_back();
    }
    return stack.empty() ? nullptr : stack.back().second;
  }

private:
  const Dominators& dominators_;
  std::map<Key, std::vector<std::pair<Point, Fact>>> facts_;
};

} // namespace pavo::flow
