// Follows a variable forwards from a place, along every path, until it gets a new value.
//
// The ownership passes decide by liveness, which works backwards. This shares none of that code, so
// that a mistake there shows here.
#pragma once

#include "codegen/flow/call_graph.h"
#include "codegen/flow/dominators.h"

#include <functional>
#include <unordered_map>

namespace pavo::flow {

// The ways out of an instruction.
struct Exits {
  bool ifDone = true;
  bool ifThrown = true;
};

class Trails {
public:
  // Is shown each instruction on the way, and says on which ways out to go on.
  using Step = std::function<Exits(Point)>;
  // Is shown where another function may come to read the variable.
  using Escape = std::function<void(const Instruction&)>;

  Trails(const Function& function, const SharedState& sharedState);

  // Starts on those ways out of the instruction at `start`. Skips the code from which no mention of
  // the variable can be reached.
  void follow(const Variable& variable, Point start, Exits exits, const Step& step,
              const Escape& escape);

  // Whether callers can name it too, and so may have lent it, and this function never assigns it.
  bool mayBeLent(const Variable& variable) const;

private:
  class Walk;

  // For each block from which a mention can be reached, one past the position of its own last one.
  using Reach = std::unordered_map<const Block*, std::size_t>;

  const Reach& reachOf(const Variable& variable);
  bool outlivesFunction(const Variable& variable) const;

  struct Mentions {
    Reach reach;
    const Block* home = nullptr; // that defines it
    bool isSpread = false;       // to the blocks that lead to a mention
    bool isAssigned = false;
  };

  const Function& function_;
  const SharedState& sharedState_;
  std::vector<std::vector<const Block*>> predecessors_;
  std::unordered_map<const Variable*, Mentions> mentions_;
};

inline const Instruction& instructionAt(Point point) {
  return *point.block->code[point.position];
}

} // namespace pavo::flow
