// Which code can run often. The rest is *cold*: it is compiled for size and compile time.
//
// This is a bound, not a guess. A block is cold only if it is in no loop and its function runs a
// small number of times, or if the program ends right after it.
#pragma once

#include "codegen/flow/graph.h"

#include <unordered_set>

namespace pavo::flow {

class Heat {
public:
  Heat(const Program& program, bool isAllHot);

  bool isCold(const Function& function, const Block& block) const;
  // Whether all its blocks are.
  bool isCold(const Function& function) const;

private:
  struct Caller {
    const Function* function;
    const Block* block;
  };

  void findFinalBlocks(const Function& function);
  unsigned countRuns(const Function& function, const std::vector<std::vector<Caller>>& callers);

  std::unordered_set<const Block*> finalBlocks_; // from which every path ends the program
  std::vector<unsigned> runs_;                   // by function; 0 until it is counted
};

} // namespace pavo::flow
