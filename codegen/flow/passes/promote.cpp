// Puts the mutable variables that only their own function mentions into SSA form. Each assignment
// then has a type of its own, and the other passes can see where a value comes from.
//
// A handler has no parameters. So a variable stays mutable if a handler may find more than one of
// its values.
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <unordered_map>

namespace pavo::flow {
namespace {

// The instructions of one block that mention a variable, in order.
using Mentions = std::map<unsigned, std::vector<Instruction*>>;

class Promoter {
public:
  Promoter(Program& program, Function& function)
      : program_(program), function_(function), sources_(predecessors(function)),
        states_(function.blocks.size()) {}

  bool promote(Variable& variable, const Mentions& mentions) {
    variable_ = &variable;
    const bool isPossible = findLiveBlocks(mentions) && findValues();
    if (isPossible) {
      rewrite(mentions);
    }
    for (const Block* block : live_) {
      states_[block->index] = {};
    }
    for (const auto& [index, instructions] : mentions) {
      states_[index] = {};
    }
    live_.clear();
    return isPossible;
  }

  // Only a jump can pass arguments, so a branch gets a block on its way to one with parameters.
  void finish() {
    for (const auto& [edge, arguments] : arguments_) {
      Block* target = function_.blocks[edge.second];
      Instruction& last = function_.blocks[edge.first]->terminator();
      if (last.op == Op::Jump) {
        last.operands.insert(last.operands.end(), arguments.begin(), arguments.end());
        continue;
      }
      Block* way = program_.newBlock(function_);
      way->code = {program_.newJump(last.origin, target, arguments)};
      std::ranges::replace(last.targets, target, way);
    }
    orderBlocks(function_);
  }

private:
  // Where a value comes from: an assignment, or else the meeting of several at a block's start.
  struct Source {
    const Instruction* assignment = nullptr;
    const Block* meeting = nullptr;

    bool operator==(const Source&) const = default;
  };

  struct State {
    bool isLive = false; // at the start of the block
    Source atStart;
    Instruction* firstAssignment = nullptr;
    Instruction* lastAssignment = nullptr;
    Variable* parameter = nullptr; // if values meet here
  };

  static bool throwsAfter(const Block& block, const Instruction* instruction) {
    return std::any_of(std::ranges::find(block.code, instruction), block.code.end(),
                       [](const Instruction* later) { return later->canThrow; });
  }

  void markLive(Block& block) {
    if (!std::exchange(states_[block.index].isLive, true)) {
      live_.push_back(&block);
    }
  }

  // False if a throw may come after an assignment in its block, and the handler needs the value.
  bool findLiveBlocks(const Mentions& mentions) {
    for (const auto& [index, instructions] : mentions) {
      State& state = states_[index];
      for (Instruction* instruction : instructions) {
        if (state.lastAssignment == nullptr && instruction->mentions(*variable_) != 0) {
          markLive(*function_.blocks[index]);
        }
        if (instruction->result == variable_) {
          state.firstAssignment = state.lastAssignment ? state.firstAssignment : instruction;
          state.lastAssignment = instruction;
        }
      }
    }
    for (std::size_t scanned = 0; scanned < live_.size(); ++scanned) {
      const Block* block = live_[scanned];
      for (Block* source : sources_[block->index]) {
        const Instruction* assignment = states_[source->index].firstAssignment;
        const bool isThrow = source->handler == block;
        if (isThrow && assignment != nullptr && throwsAfter(*source, assignment)) {
          return false;
        }
        if (isThrow || assignment == nullptr) {
          markLive(*source);
        }
      }
    }
    std::ranges::sort(live_, {}, &Block::index);
    return true;
  }

  Source sourceOnEdge(const Block& from, const Block& to) const {
    const State& state = states_[from.index];
    return state.lastAssignment != nullptr && from.handler != &to ? Source{state.lastAssignment}
                                                                  : state.atStart;
  }

  // False if several values meet in a handler.
  bool findValues() {
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Block* block : live_) {
        const Source meeting{nullptr, block};
        Source& known = states_[block->index].atStart;
        Source found;
        for (const Block* from : sources_[block->index]) {
          if (const Source source = sourceOnEdge(*from, *block); source != Source()) {
            found = found == Source() || found == source ? source : meeting;
          }
        }
        if (known != meeting && known != found) {
          known = found;
          changed = true;
        }
      }
    }
    return std::ranges::none_of(live_, [&](const Block* block) {
      return block->code.front()->op == Op::Catch && states_[block->index].atStart.meeting == block;
    });
  }

  Variable* newVersion() {
    Variable* version = program_.newVariableLike(*variable_, function_);
    version->isMutable = false;
    return version;
  }

  Variable* valueOf(Source source) const {
    return source.assignment != nullptr ? source.assignment->result
                                        : states_[source.meeting->index].parameter;
  }

  void rewrite(const Mentions& mentions) {
    for (Block* block : live_) {
      if (State& state = states_[block->index]; state.atStart.meeting == block) {
        state.parameter = block->parameters.emplace_back(newVersion());
      }
    }
    // In order, so that an assignment has its own variable before any block that it dominates.
    for (const auto& [index, instructions] : mentions) {
      Variable* current = states_[index].isLive ? valueOf(states_[index].atStart) : nullptr;
      for (Instruction* instruction : instructions) {
        for (Operand& operand : instruction->operands) {
          operand.variable = operand.variable == variable_ ? current : operand.variable;
        }
        if (instruction->result == variable_) {
          instruction->op = Op::Copy;
          instruction->result = current = newVersion();
          current->definition = instruction;
        }
      }
    }
    for (const Block* block : live_) {
      if (states_[block->index].parameter != nullptr) {
        passValues(*block);
      }
    }
  }

  void passValues(const Block& block) {
    const Block* previous = nullptr;
    for (const Block* from : sources_[block.index]) {
      if (std::exchange(previous, from) != from) {
        arguments_[{from->index, block.index}].emplace_back(valueOf(sourceOnEdge(*from, block)));
      }
    }
  }

  Program& program_;
  Function& function_;
  std::vector<std::vector<Block*>> sources_;
  std::map<std::pair<unsigned, unsigned>, std::vector<Operand>> arguments_; // new ones, by edge

  // For one variable at a time.
  Variable* variable_ = nullptr;
  std::vector<State> states_;
  std::vector<Block*> live_;
};

bool promoteIn(Program& program, Function& function, const std::vector<bool>& isCaptured) {
  std::map<unsigned, std::pair<Variable*, Mentions>> candidates;
  for (const Block* block : function.blocks) {
    for (Instruction* instruction : block->code) {
      forEachVariable(*instruction, [&](Variable* variable) {
        if (variable->isMutable && variable->storage == Storage::Local &&
            !isCaptured[variable->id]) {
          auto& [candidate, mentions] = candidates[variable->id];
          candidate = variable;
          mentions[block->index].push_back(instruction);
        }
      });
    }
  }
  if (candidates.empty()) {
    return false;
  }
  Promoter promoter(program, function);
  bool changed = false;
  for (const auto& [variable, mentions] : std::views::values(candidates)) {
    changed |= promoter.promote(*variable, mentions);
  }
  promoter.finish();
  return changed;
}

} // namespace

bool promoteVariables(Program& program) {
  const std::vector<bool> isCaptured = findCapturedVariables(program);
  bool changed = false;
  for (Function* function : program.functions) {
    changed |= promoteIn(program, *function, isCaptured);
  }
  return changed;
}

} // namespace pavo::flow
