// The iterative algorithm of Cooper, Harvey and Kennedy. Nodes are numbered in reverse postorder,
// so a dominator always has the lower number.
#include "codegen/flow/dominators.h"

#include "codegen/flow/components.h"

#include <algorithm>
#include <ranges>

namespace pavo::flow {
namespace {

constexpr unsigned kUnknownParent = ~0U;

Edges predecessorsOfNodes(const Function& function) {
  Edges predecessors(2 * function.blocks.size());
  for (const Block* block : function.blocks) {
    const unsigned head = 2 * block->index;
    predecessors[head + 1].push_back(head);
    for (const Block* next : successors(*block)) {
      predecessors[2 * next->index].push_back(next == block->handler ? head : head + 1);
    }
  }
  return predecessors;
}

std::vector<unsigned> findParents(const Edges& predecessors) {
  std::vector<unsigned> parents(predecessors.size(), kUnknownParent);
  parents[0] = 0;
  const auto commonAncestor = [&](unsigned one, unsigned other) {
    while (one != other) {
      unsigned& later = one > other ? one : other;
      later = parents[later];
    }
    return one;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (unsigned node = 1; node < predecessors.size(); ++node) {
      unsigned parent = kUnknownParent;
      // Latest first: the many throws to one handler then take a step each, not a walk each.
      for (const unsigned source : std::views::reverse(predecessors[node])) {
        if (parents[source] != kUnknownParent) {
          parent = parent == kUnknownParent ? source : commonAncestor(parent, source);
        }
      }
      changed |= std::exchange(parents[node], parent) != parent;
    }
  }
  return parents;
}

} // namespace

Dominators::Dominators(const Function& function) : blocks_(function.blocks) {
  for (const Block* block : function.blocks) {
    firstThrow_.push_back(std::ranges::find_if(block->code, &Instruction::canThrow) -
                          block->code.begin());
  }
  parents_ = findParents(predecessorsOfNodes(function));
  std::vector<unsigned> sizes(parents_.size(), 1);
  for (std::size_t node = parents_.size(); node-- > 1;) {
    sizes[parents_[node]] += sizes[node];
  }
  entered_.resize(parents_.size());
  left_.resize(parents_.size(), 1);
  for (std::size_t node = 1; node < parents_.size(); ++node) {
    entered_[node] = std::exchange(left_[parents_[node]], left_[parents_[node]] + sizes[node]);
    left_[node] = entered_[node] + 1;
  }
}

unsigned Dominators::nodeOf(Point point) const {
  return 2 * point.block->index + (point.position > firstThrow_[point.block->index] ? 1 : 0);
}

std::vector<Block*> Dominators::blocksInPreorder() const {
  std::vector<Block*> order = blocks_;
  std::ranges::sort(order, {}, [&](const Block* block) { return entered_[nodeOf({block, 0})]; });
  return order;
}

bool Dominators::dominates(Point earlier, Point later) const {
  if (earlier.block == later.block) {
    return earlier.position <= later.position;
  }
  const unsigned ancestor = nodeOf(earlier);
  const unsigned number = entered_[nodeOf(later)];
  return entered_[ancestor] <= number && number < left_[ancestor];
}

} // namespace pavo::flow
