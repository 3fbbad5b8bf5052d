#include "codegen/flow/verify/trail.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {

class Trails::Walk {
public:
  Walk(Trails& trails, const Variable& variable, const Escape& escape)
      : trails_(trails), variable_(variable), escape_(escape),
        reach_(variable.isSharedState() ? nullptr : &trails.reachOf(variable)) {}

  void run(Point start, Exits exits, const Step& step) {
    if (leave(start, exits)) {
      pending_.push_back({start.block, start.position + 1});
    }
    while (!pending_.empty()) {
      Point point = pending_.back();
      pending_.pop_back();
      const std::size_t end = endOfInterest(*point.block);
      while (point.position < end && leave(point, step(point))) {
        ++point.position;
      }
    }
  }

private:
  bool isOfInterest(const Block* block) const {
    return reach_ == nullptr || reach_->contains(block);
  }

  std::size_t endOfInterest(const Block& block) const {
    const auto isWanted = [&](const Block* next) { return next != nullptr && isOfInterest(next); };
    if (reach_ == nullptr || isWanted(block.handler) ||
        std::ranges::any_of(block.terminator().targets, isWanted)) {
      return block.code.size();
    }
    return isOfInterest(&block) ? reach_->at(&block) : 0;
  }

  // Gives whether to go on with the next instruction.
  bool leave(Point point, Exits exits) {
    const Instruction& instruction = instructionAt(point);
    const bool isRead = trails_.sharedState_.mayReadOrAssign(instruction, variable_);
    const bool isLeftInBox = exits.ifDone && instruction.result == &variable_ &&
                             instruction.op != Op::Assign && variable_.storage == Storage::HeapBox;
    const bool throws = exits.ifThrown && instruction.canThrow;
    const Block* handler = point.block->handler;
    const bool returns =
        (exits.ifDone && (instruction.op == Op::Return || instruction.op == Op::TailCall)) ||
        (throws && handler == nullptr && trails_.function_.runsUnderTry);
    if (isRead || isLeftInBox || (returns && trails_.outlivesFunction(variable_))) {
      escape_(instruction);
    }
    if (throws && handler != nullptr) {
      enter(handler);
    }
    if (exits.ifDone) {
      std::ranges::for_each(instruction.targets, [&](const Block* target) { enter(target); });
    }
    return exits.ifDone && instruction.result != &variable_ && !instruction.has(OpFacts::Ends);
  }

  void enter(const Block* block) {
    if (isOfInterest(block) && entered_.insert(block).second &&
        (variable_.definition != nullptr ||
         std::ranges::count(block->parameters, &variable_) == 0)) {
      pending_.push_back({block, 0});
    }
  }

  Trails& trails_;
  const Variable& variable_;
  const Escape& escape_;
  const Reach* reach_; // null if any block may matter
  std::vector<Point> pending_;
  std::unordered_set<const Block*> entered_;
};

Trails::Trails(const Function& function, const SharedState& sharedState)
    : function_(function), sharedState_(sharedState), predecessors_(function.blocks.size()) {
  for (const Block* block : function.blocks) {
    for (const Block* next : successors(*block)) {
      predecessors_[next->index].push_back(block);
    }
    for (const Variable* parameter : block->parameters) {
      mentions_[parameter].home = block;
    }
    for (std::size_t end = 1; const Instruction* instruction : block->code) {
      for (const Operand& operand : instruction->operands) {
        if (operand.variable != nullptr && operand.variable->canOwn()) {
          mentions_[operand.variable].reach[block] = end;
        }
      }
      if (instruction->op == Op::Assign) {
        mentions_[instruction->result].isAssigned = true;
      } else if (instruction->result != nullptr && instruction->result->canOwn()) {
        mentions_[instruction->result].home = block;
      }
      ++end;
    }
  }
}

const Trails::Reach& Trails::reachOf(const Variable& variable) {
  Mentions& mentions = mentions_[&variable];
  if (std::exchange(mentions.isSpread, true)) {
    return mentions.reach;
  }
  std::vector<const Block*> pending;
  for (const auto& [block, end] : mentions.reach) {
    pending.push_back(block);
  }
  while (!pending.empty()) {
    const Block* block = pending.back();
    pending.pop_back();
    for (const Block* source : predecessors_[block->index]) {
      if (block != mentions.home && mentions.reach.try_emplace(source, 0).second) {
        pending.push_back(source);
      }
    }
  }
  return mentions.reach;
}

bool Trails::outlivesFunction(const Variable& variable) const {
  return variable.isSharedState() &&
         (variable.storage != Storage::StackBox || variable.owner != &function_);
}

bool Trails::mayBeLent(const Variable& variable) const {
  return outlivesFunction(variable) && !mentions_.at(&variable).isAssigned;
}

void Trails::follow(const Variable& variable, Point start, Exits exits, const Step& step,
                    const Escape& escape) {
  Walk(*this, variable, escape).run(start, exits, step);
}

} // namespace pavo::flow
