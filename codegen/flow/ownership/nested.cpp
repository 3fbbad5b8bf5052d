// Reading an item out of a collection makes a second reference to it, and by default both lose the
// owned bit. Two cases avoid that, and together they keep a grid or a map of maps owned throughout:
//
// Take: nobody reads that slot again before it is replaced or its container dies.
// Peek: the item is only looked at, and nothing updates its containers in the meantime.
#include "codegen/flow/ownership/liveness.h"
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/ownership/slot_key.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {
namespace {

// How far to follow a container, in instructions. Keeps the analysis linear.
constexpr int kLongestSearch = 1000;

// Follows every path from a read of a slot, for as long as the container is live. With a constant
// key it goes on through updates of other slots, as a record's fields are often set in a chain.
class SlotSearch {
public:
  SlotSearch(const Variable& container, const SlotKey& key, const Liveness& liveness,
             const SharedState& sharedState, int& budget)
      : container_(container), key_(key), liveness_(liveness), sharedState_(sharedState),
        budget_(budget) {}

  // From that position on.
  bool isSlotDead(const Block& block, std::size_t position) {
    if (liveness_.mayBeLent(container_)) {
      return false;
    }
    for (; position < block.code.size(); ++position) {
      const Instruction& instruction = *block.code[position];
      if (--budget_ < 0 || sharedState_.mayReadOrAssign(instruction, container_) ||
          leavesBoxBehind(instruction, container_) || !isSlotDeadIfThrown(block, instruction)) {
        return false;
      }
      if (instruction.mentions(container_) != 0 && !key_.isIgnoredBy(instruction, container_)) {
        return key_.isReplacedBy(instruction, container_) ||
               (key_.isHandedOnBy(instruction, container_) && isSlotDeadInResult(block, position));
      }
      if (overwrites(instruction, container_)) {
        return true;
      }
      if (key_.dependsOn(instruction.result)) {
        return false;
      }
    }
    const Instruction& last = block.terminator();
    if (last.targets.empty()) {
      return !liveness_.liveOnExit().has(&container_);
    }
    return std::ranges::all_of(last.targets, [&](const Block* next) { return isSlotDead(*next); });
  }

private:
  bool isSlotDead(const Block& block) {
    if (!liveness_.liveIn(block).has(&container_) || !visited_.insert(&block).second) {
      return true;
    }
    const auto changesKey = [&](const Variable* parameter) { return key_.dependsOn(parameter); };
    return std::ranges::none_of(block.parameters, changesKey) && isSlotDead(block, 0);
  }

  bool isSlotDeadIfThrown(const Block& block, const Instruction& instruction) {
    return !liveness_.liveIfThrown(block, instruction).has(&container_) ||
           (block.handler != nullptr && isSlotDead(*block.handler));
  }

  // Liveness cannot follow an immutable variable that other functions read.
  bool isSlotDeadInResult(const Block& block, std::size_t position) {
    const Variable& heir = *block.code[position]->result;
    return (heir.storage == Storage::Local || heir.isMutable) &&
           SlotSearch(heir, key_, liveness_, sharedState_, budget_).isSlotDead(block, position + 1);
  }

  const Variable& container_;
  const SlotKey& key_;
  const Liveness& liveness_;
  const SharedState& sharedState_;
  std::unordered_set<const Block*> visited_;
  int& budget_;
};

// The variable that this one was read out of, or null.
const Variable* containerOf(const Variable& variable) {
  const Instruction* read = variable.isMutable ? nullptr : variable.definition;
  return read != nullptr && read->isExtraction() ? read->operands[0].variable : nullptr;
}

bool mayUpdate(const Instruction& instruction, const Variable& container,
               const SharedState& sharedState) {
  const auto moves = [&](const Operand& operand) {
    return operand.variable == &container && operand.use == Use::Move;
  };
  return std::ranges::any_of(instruction.operands, moves) ||
         (instruction.access == Access::Take && instruction.operands[0].variable == &container) ||
         sharedState.mayAssign(instruction, container) || leavesBoxBehind(instruction, container);
}

void chooseAccess(const Block& block, std::size_t position, const Liveness& liveness,
                  const SharedState& sharedState) {
  Instruction& read = *block.code[position];
  const Variable* container = read.operands[0].variable;
  int budget = kLongestSearch;
  if (read.result->isBorrowed || !read.result->type->mayBeCollection()) {
    read.access = Access::Peek;
  } else if (read.key() != nullptr && container != nullptr && container->canOwn() &&
             !container->isBorrowed &&
             SlotSearch(*container, SlotKey(*read.key()), liveness, sharedState, budget)
                 .isSlotDead(block, position + 1)) {
    read.access = Access::Take;
  }
}

void decideItems(const Function& function, const SharedState& sharedState) {
  const Liveness liveness(function, sharedState, &Variable::canOwn);
  for (const Block* block : function.blocks) {
    for (std::size_t position = 0; position < block->code.size(); ++position) {
      if (block->code[position]->isExtraction()) {
        chooseAccess(*block, position, liveness, sharedState);
      }
    }
  }

  const auto withdrawPeeks = [&](const Instruction& instruction, const Liveness::Set& ifDone,
                                 const Liveness::Set& ifThrown) {
    const auto check = [&](const Variable& item) {
      for (const Variable* around = item.isBorrowed ? containerOf(item) : nullptr;
           around != nullptr; around = containerOf(*around)) {
        if (mayUpdate(instruction, *around, sharedState)) {
          item.definition->access = Access::Share;
        }
      }
    };
    ifDone.forEach(check);
    ifThrown.forEach(check);
    for (const Operand& operand : instruction.operands) {
      if (operand.variable != nullptr && operand.variable->canOwn()) {
        check(*operand.variable);
      }
    }
  };
  for (const Block* block : function.blocks) {
    liveness.scan(*block, withdrawPeeks);
  }
}

} // namespace

void decideItems(Program& program) {
  const SharedState sharedState(program);
  for (const Function* function : program.functions) {
    decideItems(*function, sharedState);
  }
}

} // namespace pavo::flow
