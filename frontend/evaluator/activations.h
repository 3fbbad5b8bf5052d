// The functions that the evaluator is running, and the place that each has reached.
//
// A call that returns takes its entries away, but one that throws leaves them, so they are still
// there when nothing has caught it. A function that makes a tail call stays too, until the chain of
// tail calls comes back to it or grows long.
#pragma once

#include "frontend/source/sources.h"
#include "runtime/memory/heap.h"
#include "runtime/system/call_stack.h"
#include <algorithm>
#include <utility>

namespace pavo::evaluator {

// A function as reports know it.
struct Routine {
  std::string_view title;
  OriginId origin = 0;
  bool isLoop = false;
};

inline constexpr Routine kToplevelRoutine{"toplevel"};

class Activations {
public:
  Activations() { grow(); }

  // Of the innermost function: its latest call or throw, and so the place of a throw in flight.
  OriginId site() const { return entries_[top_].site; }
  void moveTo(OriginId site) { entries_[top_].site = site; }

  // Gives `run()`, which makes one call and serves its tail calls.
  template <class Run>
  Value during(const Run& run) {
    const Index caller = top_;
    const Index outerCaller = std::exchange(caller_, caller);
    const Value result = run();
    caller_ = outerCaller;
    top_ = result.isThrown() ? top_ : caller;
    return result;
  }

  // The routine must outlive the call.
  void enter(const Routine& routine) {
    Index index = top_;
    while (index > caller_ && entries_[index].routine != &routine) {
      --index;
    }
    index = index > caller_ ? index : std::min(top_ + 1, caller_ + kLongestTailChain);
    put(index, {&routine, routine.origin, index - 1});
  }

  // For a `try`: `running` names the function that runs it, and `resume` goes back to that.
  using Index = std::uint32_t;
  Index running() const { return top_; }
  void resume(Index function) { top_ = function; }
  // As `resume`, but spares the entries of the throw, for while the handlers' guards run.
  void resumeAbove(Index function) { put(top_ + 1, entries_[function]); }

  void clear() {
    top_ = caller_ = 0;
    moveTo(0);
  }

  void list(CallList& calls, const Sources& sources) const;

private:
  static constexpr Index kLongestTailChain = 16;

  struct Entry {
    const Routine* routine = &kToplevelRoutine;
    OriginId site = 0;
    Index caller = 0;
  };

  void put(Index index, Entry entry) {
    if (index >= entries_.size()) [[unlikely]] {
      grow();
    }
    entries_[index] = entry;
    top_ = index;
  }
  void grow();

  GcVector<Entry> entries_; // the first is no function's
  Index top_ = 0;
  Index caller_ = 0; // that waits for the innermost call; the entries above it are one chain
};

} // namespace pavo::evaluator
