// In `(if buying bids asks)` a test *chooses* a collection, and the ways then meet. If both stay in
// use, the chosen one has a second reference, and its next update copies it.
//
// This pass keeps such ways apart. Each gets its own copy of the code that follows, as far as the
// last use of the choice, or the last branch that asks again what the way has already answered. In
// a copy the choice is the collection itself, and those branches are gone.
//
// A copy never follows a loop back to before the choice, so the answers hold throughout it.
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/passes/answers.h"
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/carriers.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace pavo::flow {
namespace {

// In instructions: what one way may copy, and how far the pass looks for uses and branches.
constexpr std::size_t kLargestCopy = 150;
constexpr std::size_t kFarthestLook = 600;
constexpr std::size_t kMostWays = 8;

// Each further round takes the choices that lay in the copies of the last.
constexpr int kMostSplittings = 6;

// Blocks by their indices. The first is where the ways meet.
using Region = std::set<unsigned>;

struct Detour {
  Instruction* jump; // that makes the choice
  Region region;
  std::vector<Block*> decidedTargets; // for each of its blocks; null where that is open
};

class ChoiceSplitter {
public:
  ChoiceSplitter(Program& program, Function& function, const std::vector<bool>& isCaptured,
                 const std::vector<bool>& isUpdated)
      : program_(program), function_(function), isCaptured_(isCaptured), isUpdated_(isUpdated),
        sources_(predecessors(function)) {
    for (const Block* block : function.blocks) {
      for (const Instruction* instruction : block->code) {
        for (const Operand& operand : instruction->operands) {
          if (operand.variable != nullptr) {
            users_[operand.variable].push_back(block->index);
          }
        }
      }
    }
  }

  bool run(std::size_t& budget) {
    for (Block* block : function_.blocks) {
      if ((!function_.isToplevel || block->repeats) && !copied_.contains(block)) {
        planDetours(*block, budget);
      }
    }
    if (detours_.empty()) {
      return false;
    }
    addCarriers(program_, function_, std::vector(copied_.begin(), copied_.end()));
    // One way may start in a block that another copies, so all are copied before any is changed.
    std::vector<Block*> copies;
    for (const Detour& detour : detours_) {
      copies.push_back(copyOf(detour));
    }
    for (std::size_t index = 0; index < detours_.size(); ++index) {
      detours_[index].jump->targets[0] = copies[index];
    }
    orderBlocks(function_);
    return true;
  }

private:
  Block& blockAt(unsigned index) const { return *function_.blocks[index]; }

  // For all the ways into the block, or for none.
  void planDetours(const Block& meeting, std::size_t& budget) {
    const std::vector<Block*>& starts = sources_[meeting.index];
    if (meeting.parameters.empty() || starts.size() < 2 || starts.size() > kMostWays ||
        isLoopHead(meeting, sources_)) {
      return;
    }
    if (!std::ranges::any_of(starts, [&](const Block* start) { return passesUpdated(*start); })) {
      return;
    }
    const Region ahead = aheadOf(meeting);
    std::vector<unsigned> goals = usersOfChoices(meeting, ahead);
    Region region = leadingTo(goals, ahead);
    if (region.empty()) {
      return;
    }
    const Dominators& dominators = dominators_ ? *dominators_ : dominators_.emplace(function_);
    std::vector<Answers> ways;
    for (const Block* start : starts) {
      ways.emplace_back(*start, sources_, dominators);
    }
    for (const unsigned index : ahead) {
      const auto decides = [&](const Answers& way) {
        return way.targetOf(blockAt(index).terminator()) != nullptr;
      };
      if (!region.contains(index) && std::ranges::any_of(ways, decides)) {
        goals.push_back(index);
        Region larger = leadingTo(goals, ahead);
        if (larger.empty()) {
          break;
        }
        region = std::move(larger);
      }
    }
    if (const std::size_t growth = sizeOf(region) * (starts.size() - 1); growth <= budget) {
      budget -= growth;
      for (std::size_t way = 0; way < starts.size(); ++way) {
        addDetour(starts[way]->terminator(), region, ways[way]);
      }
    }
  }

  void addDetour(Instruction& jump, const Region& region, const Answers& answers) {
    Detour& detour = detours_.emplace_back(Detour{&jump, region, {}});
    for (const unsigned index : region) {
      detour.decidedTargets.push_back(answers.targetOf(blockAt(index).terminator()));
      copied_.insert(&blockAt(index));
    }
  }

  bool passesUpdated(const Block& start) const {
    return std::ranges::any_of(start.terminator().operands, [&](const Operand& argument) {
      return updatedHolderOf(argument) != nullptr;
    });
  }

  // The blocks that use a parameter which is a second reference to a collection, and the meeting if
  // there are any.
  std::vector<unsigned> usersOfChoices(const Block& meeting, const Region& ahead) const {
    const auto isAhead = [&](unsigned index) { return ahead.contains(index); };
    std::vector<unsigned> users;
    for (std::size_t position = 0; position < meeting.parameters.size(); ++position) {
      const auto staysInUse = [&](const Block* start) {
        const Variable* holder = updatedHolderOf(start->terminator().operands[position]);
        return holder != nullptr && std::ranges::any_of(usersOf(holder), isAhead);
      };
      if (std::ranges::any_of(sources_[meeting.index], staysInUse)) {
        users.push_back(meeting.index);
        addUsers(meeting.parameters[position], users);
      }
    }
    return users;
  }

  // The argument, or the record or mutable variable that it was read from just for this, provided
  // that it goes on to an update.
  const Variable* updatedHolderOf(const Operand& argument) const {
    const Variable* variable = argument.variable;
    if (variable == nullptr || !variable->canOwn()) {
      return nullptr;
    }
    const Instruction* read = variable->isMutable ? nullptr : variable->definition;
    if (read != nullptr && usersOf(variable).size() == 1 &&
        (read->op == Op::Copy || (read->isExtraction() && read->constantKey()))) {
      variable = read->operands[0].variable;
    }
    return variable != nullptr && isUpdated_[variable->id] ? variable : nullptr;
  }

  std::span<const unsigned> usersOf(const Variable* variable) const {
    const auto found = users_.find(variable);
    return found != users_.end() ? found->second : std::span<const unsigned>();
  }

  void addUsers(const Variable* variable, std::vector<unsigned>& blocks) const {
    std::ranges::copy(usersOf(variable), std::back_inserter(blocks));
  }

  // The nearest blocks that can be reached with no throw and no turn of a loop.
  Region aheadOf(const Block& meeting) const {
    Region ahead = {meeting.index};
    std::size_t size = 0;
    for (auto next = ahead.begin(); next != ahead.end() && size < kFarthestLook; ++next) {
      size += blockAt(*next).code.size();
      for (const Block* target : blockAt(*next).terminator().targets) {
        if (target->index > *next) {
          ahead.insert(target->index);
        }
      }
    }
    return ahead;
  }

  // The blocks ahead from which a goal can be reached. None if they cannot be copied.
  Region leadingTo(std::vector<unsigned> goals, const Region& ahead) const {
    Region region;
    while (!goals.empty()) {
      const unsigned index = goals.back();
      goals.pop_back();
      if (ahead.contains(index) && region.insert(index).second) {
        addCompanions(blockAt(index), goals);
        for (const Block* source : sources_[index]) {
          goals.push_back(source->index);
        }
      }
    }
    return canBeCopied(region) ? region : Region();
  }

  // Those that lead back to the block, also by a throw. It stops once they are too many to copy.
  Region loopOf(const Block& head) const {
    Region loop;
    std::vector<const Block*> pending;
    std::ranges::copy_if(sources_[head.index], std::back_inserter(pending),
                         [&](const Block* source) { return source->index >= head.index; });
    while (!pending.empty() && loop.size() <= kLargestCopy) {
      const Block* block = pending.back();
      pending.pop_back();
      if (loop.insert(block->index).second && block != &head) {
        std::ranges::copy(sources_[block->index], std::back_inserter(pending));
      }
    }
    return loop;
  }

  // What must be copied if the block is: the loop that it heads, and the users of its cursors.
  void addCompanions(const Block& block, std::vector<unsigned>& blocks) const {
    std::ranges::copy(loopOf(block), std::back_inserter(blocks));
    for (const Instruction* instruction : block.code) {
      if (instruction->op == Op::StartCursor) {
        addUsers(instruction->result, blocks);
      }
    }
  }

  // A way out of a copy must not enter the middle of the original of a loop, nor reach a user of a
  // cursor. A handler is not copied, so a throw might do either.
  bool canBeCopied(const Region& region) const {
    const auto mustStaySingle = [](const Instruction* instruction) {
      return instruction->has(OpFacts::Unique) && instruction->op != Op::Call &&
             instruction->op != Op::StartCursor;
    };
    std::vector<unsigned> companions;
    bool hasHandler = false;
    for (const unsigned index : region) {
      const Block& block = blockAt(index);
      if (!canDefineAgain(block, isCaptured_) || std::ranges::any_of(block.code, mustStaySingle)) {
        return false;
      }
      addCompanions(block, companions);
      hasHandler |= block.handler != nullptr;
    }
    const auto fits = [&](unsigned index) { return !hasHandler && region.contains(index); };
    return sizeOf(region) <= kLargestCopy && std::ranges::all_of(companions, fits);
  }

  std::size_t sizeOf(const Region& region) const {
    std::size_t size = 0;
    for (const unsigned index : region) {
      size += blockAt(index).code.size();
    }
    return size;
  }

  Block* copyOf(const Detour& detour) {
    std::unordered_map<const Block*, Block*> copies;
    for (const unsigned index : detour.region) {
      copies[&blockAt(index)] = program_.newBlock(function_, blockAt(index).handler);
    }
    Renaming renaming;
    const auto again = [&](const Variable* variable) {
      return (renaming[variable] = program_.newVariableLike(*variable, function_)).variable;
    };
    for (auto decided = detour.decidedTargets.begin(); const unsigned index : detour.region) {
      const Block& block = blockAt(index);
      Block& copy = *copies[&block];
      std::ranges::transform(block.parameters, std::back_inserter(copy.parameters), again);
      for (const Instruction* original : block.code) {
        const Instruction model = renamed(program_, *original, renaming);
        const bool defines = variableDefinedBy(model) != nullptr;
        copy.code.push_back(
            program_.newInstructionLike(model, defines ? again(model.result) : model.result));
      }
      if (Block* target = *decided++) {
        copy.code.back() = program_.newJump(copy.terminator().origin, target);
      }
      for (Block*& target : copy.terminator().targets) {
        target = copies.contains(target) ? copies[target] : target;
      }
    }
    return copies[&blockAt(*detour.region.begin())];
  }

  Program& program_;
  Function& function_;
  const std::vector<bool>& isCaptured_;
  const std::vector<bool>& isUpdated_;
  std::vector<std::vector<Block*>> sources_;
  std::optional<Dominators> dominators_;
  std::unordered_map<const Variable*, std::vector<unsigned>> users_; // the blocks that mention it
  std::vector<Detour> detours_;
  std::unordered_set<Block*> copied_;
};

bool splitOnce(Program& program, std::size_t& budget) {
  const std::vector<bool> isCaptured = findCapturedVariables(program);
  const std::vector<bool> isUpdated = findUpdatedVariables(program);
  bool changed = false;
  for (Function* function : program.functions) {
    changed |= ChoiceSplitter(program, *function, isCaptured, isUpdated).run(budget);
  }
  return changed;
}

} // namespace

bool splitChoices(Program& program, std::size_t& budget) {
  int rounds = 0;
  for (; rounds < kMostSplittings && splitOnce(program, budget); ++rounds) {
    removeCarriers(program);
  }
  return rounds > 0;
}

} // namespace pavo::flow
