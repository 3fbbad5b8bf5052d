// Finds the reads after which a variable is dead, so that they can empty it: else the head of a
// stream would stay alive in its variable while a callee walks the rest.
//
// Code is translated in the order in which it runs. A read counts as the last until a later one
// turns up that can follow it, which one in another arm of the same `if` or `case` cannot.
#pragma once

#include "frontend/core/gc_map.h"
#include "frontend/core/tree.h"

namespace pavo::evaluator {

class LastReads {
public:
  void noteBinding(const core::Variable& variable);
  // The flag is final once all of the variable's scope has been translated.
  const bool* noteRead(const core::Variable& variable);
  // Code that may run at any time reads the variable, so no read is its last.
  void pin(const core::Variable& variable);

  // Around a loop, which may run again, and a guard, which a later arm may follow. No read in there
  // is the last of a variable from outside.
  void enterBarrier() { ++barrierDepth_; }
  void leaveBarrier() { --barrierDepth_; }

  // At most one arm of a choice runs.
  void enterChoice() { choices_.push_back({readCount_, readCount_}); }
  void nextArm() { choices_.back().armStart = readCount_; }
  void leaveChoice() { choices_.pop_back(); }

private:
  struct Read {
    std::size_t number;
    bool isLast;
  };
  struct History {
    bool isBound = false;
    bool isPinned = false;
    unsigned barrierDepth = 0; // where it is bound
    GcVector<Read*> lastReads; // so far, in order
  };
  // The reads from `start` up to `armStart` are in earlier arms.
  struct Choice {
    std::size_t start;
    std::size_t armStart;
  };

  GcMap<const core::Variable*, History> histories_;
  std::vector<Choice> choices_;
  std::size_t readCount_ = 0;
  unsigned barrierDepth_ = 0;
};

} // namespace pavo::evaluator
