// Which variables may still be read. A variable that functions share is read by the calls that can
// reach a mention of it, and by whoever runs after the function returns or throws to a handler.
#pragma once

#include "codegen/flow/call_graph.h"

#include <bit>
#include <ranges>

namespace pavo::flow {

class Liveness {
public:
  class Set {
  public:
    explicit Set(const Liveness& liveness)
        : liveness_(&liveness), words_((liveness.variables_.size() + 63) / 64) {}

    bool has(const Variable* variable) const;
    void set(const Variable* variable, bool isLive);
    // Gives whether this grew.
    bool add(const Set& other);

    template <class Visit>
    void forEach(Visit visit) const {
      for (std::size_t index = 0; index < words_.size(); ++index) {
        for (Word word = words_[index]; word != 0; word &= word - 1) {
          visit(*liveness_->variables_[index * 64 + std::countr_zero(word)]);
        }
      }
    }

  private:
    const Liveness* liveness_;
    std::vector<Word> words_;
  };

  // Of the variables that `tracks` accepts; every other counts as dead.
  Liveness(const Function& function, const SharedState& sharedState,
           const std::function<bool(const Variable&)>& tracks);
  Liveness(const Liveness&) = delete;

  const Set& liveIn(const Block& block) const { return liveIn_[block.index]; }

  // Calls `visit(instruction, ifDone, ifThrown)` from last to first, with what is live once the
  // instruction has read its operands. Gives what is live before the first.
  template <class Visit>
  Set scan(const Block& block, Visit visit) const {
    Set live = liveOut(block);
    for (Instruction* instruction : std::views::reverse(block.code)) {
      addAfterOperands(*instruction, live);
      const Set& ifThrown = liveIfThrown(block, *instruction);
      visit(*instruction, std::as_const(live), ifThrown);
      if (instruction->canThrow) {
        live.add(ifThrown);
      }
      for (const Operand& operand : instruction->operands) {
        live.set(operand.variable, true);
      }
    }
    return live;
  }

  const Set& liveIfThrown(const Block& block, const Instruction& instruction) const;
  const Set& liveOnExit() const { return onExit_; }
  // Whether a caller may be looking at its value, because this function never assigns it.
  bool mayBeLent(const Variable& variable) const { return always_.has(&variable); }

private:
  Set liveOut(const Block& block) const;
  void addAfterOperands(const Instruction& instruction, Set& live) const;
  std::vector<const Variable*> enrol(const std::function<bool(const Variable&)>& tracks);

  const Function& function_;
  const SharedState& sharedState_;
  std::unordered_map<const Variable*, unsigned> slots_;
  std::vector<const Variable*> shared_;
  std::vector<const Variable*> variables_;
  Set none_;
  Set always_;
  Set onExit_;
  std::vector<Set> liveIn_;
};

// Whether it declares a boxed variable, and so makes a new box. Closures may still read the old
// one, so that counts as a read of the variable.
inline bool leavesBoxBehind(const Instruction& instruction, const Variable& variable) {
  return instruction.result == &variable && instruction.op != Op::Assign &&
         variable.storage == Storage::HeapBox;
}

// Whether the value that `variable` had is gone after `instruction`.
inline bool overwrites(const Instruction& instruction, const Variable& variable) {
  return instruction.result == &variable && !leavesBoxBehind(instruction, variable);
}

} // namespace pavo::flow
