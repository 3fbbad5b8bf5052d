// What the branches that a way has taken say about later ones. Every branch is seen as a `switch`:
// a test of `(= x :a)` has the one case `:a`, and a test of `x` itself has `nil` and `false`.
#pragma once

#include "codegen/flow/dominators.h"

namespace pavo::flow {

// They hold for as long as no variable that was asked about is defined again.
class Answers {
public:
  // Of the way that ends with the jump of `last`, back to where it met another.
  Answers(const Block& last, const std::vector<std::vector<Block*>>& predecessors,
          const Dominators& dominators);

  // Where a terminator must go, or null if that is open or it is no branch.
  Block* targetOf(const Instruction& branch) const;

private:
  // The subject is one of these scalars, or else none of them.
  struct Answer {
    const Variable* subject;
    std::vector<Value> values;
    bool isAmong;

    bool allows(Value value) const;
  };

  void learnFromJump(const Instruction& jump);
  void learnFromBranch(const Instruction& branch, const Block& target);
  void learnFromSiblings(const Block& block, std::span<Block* const> sources);
  bool allows(const Variable* subject, Value value) const;

  std::vector<Answer> answers_;
};

} // namespace pavo::flow
