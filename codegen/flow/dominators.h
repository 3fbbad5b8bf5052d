// Which instructions have finished on every path to a place in a function.
#pragma once

#include "codegen/flow/graph.h"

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

private:
  unsigned nodeOf(Point point) const;

  std::vector<std::size_t> firstThrow_; // by block
  // The tree, numbered so that a node's descendants lie from its `entered` up to its `left`.
  std::vector<unsigned> entered_;
  std::vector<unsigned> left_;
};

} // namespace pavo::flow
