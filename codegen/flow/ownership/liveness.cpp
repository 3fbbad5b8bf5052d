#include "codegen/flow/ownership/liveness.h"

namespace pavo::flow {

bool Liveness::Set::has(const Variable* variable) const {
  const auto found = liveness_->slots_.find(variable);
  return found != liveness_->slots_.end() &&
         (words_[found->second / 64] >> (found->second % 64) & 1) != 0;
}

void Liveness::Set::set(const Variable* variable, bool isLive) {
  if (const auto found = liveness_->slots_.find(variable); found != liveness_->slots_.end()) {
    Word& word = words_[found->second / 64];
    const Word bit = Word{1} << (found->second % 64);
    word = isLive ? word | bit : word & ~bit;
  }
}

bool Liveness::Set::add(const Set& other) {
  Word added = 0;
  for (std::size_t index = 0; index < words_.size(); ++index) {
    added |= other.words_[index] & ~words_[index];
    words_[index] |= other.words_[index];
  }
  return added != 0;
}

Liveness::Liveness(const Function& function, const SharedState& sharedState,
                   const std::function<bool(const Variable&)>& tracks)
    : function_(function), sharedState_(sharedState), variables_(enrol(tracks)), none_(*this),
      always_(*this), onExit_(*this), liveIn_(function.blocks.size(), none_) {
  for (const Variable* variable : shared_) {
    onExit_.set(variable, variable->storage != Storage::StackBox || variable->owner != &function);
  }
  // Callers lend what a function cannot assign, so it may not move that even if it never returns.
  always_ = onExit_;
  forEachInstruction(function, [&](const Instruction& instruction) {
    if (instruction.op == Op::Assign) {
      always_.set(instruction.result, false);
    }
  });
  for (bool grew = !variables_.empty(); std::exchange(grew, false);) {
    for (const Block* block : std::views::reverse(function.blocks)) {
      Set live = scan(*block, [](const Instruction&, const Set&, const Set&) {});
      for (const Variable* parameter : block->parameters) {
        live.set(parameter, false);
      }
      grew |= liveIn_[block->index].add(live);
    }
  }
}

std::vector<const Variable*> Liveness::enrol(const std::function<bool(const Variable&)>& tracks) {
  std::vector<const Variable*> variables;
  forEachInstruction(function_, [&](Instruction& instruction) {
    forEachVariable(instruction, [&](const Variable* variable) {
      if (tracks(*variable) && slots_.try_emplace(variable, variables.size()).second) {
        variables.push_back(variable);
        if (variable->isSharedState()) {
          shared_.push_back(variable);
        }
      }
    });
  });
  return variables;
}

Liveness::Set Liveness::liveOut(const Block& block) const {
  const Instruction& last = block.terminator();
  Set live = last.op == Op::Return || last.op == Op::TailCall ? onExit_ : always_;
  for (const Block* target : last.targets) {
    live.add(liveIn(*target));
  }
  return live;
}

const Liveness::Set& Liveness::liveIfThrown(const Block& block,
                                            const Instruction& instruction) const {
  if (!instruction.canThrow) {
    return none_;
  }
  if (block.handler != nullptr) {
    return liveIn(*block.handler);
  }
  return function_.runsUnderTry ? onExit_ : none_;
}

void Liveness::addAfterOperands(const Instruction& instruction, Set& live) const {
  if (instruction.result != nullptr) {
    live.set(instruction.result, leavesBoxBehind(instruction, *instruction.result));
  }
  if (instruction.isCall()) {
    for (const Variable* variable : shared_) {
      if (sharedState_.mayReadOrAssign(instruction, *variable)) {
        live.set(variable, true);
      }
    }
  }
}

} // namespace pavo::flow
