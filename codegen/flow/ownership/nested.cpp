// Reading an item out of a collection makes a second reference to it, and by default both lose the
// owned bit. Two cases avoid that, and together they keep a grid or a map of maps owned throughout:
//
// Take: nobody reads that slot again before it is replaced or its container dies.
// Peek: the item is only looked at, and nothing updates its containers in the meantime.
#include "codegen/flow/ownership/ownership.h"

#include "runtime/collections/order.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {
namespace {

// How far to follow a container, in instructions. Keeps the analysis linear.
constexpr int kLongestSearch = 1000;
constexpr int kDeepestKey = 3;

bool replacesSlot(const Instruction& instruction) {
  return instruction.is(BuiltinId::ArrUpdate) || instruction.is(BuiltinId::AppUpdate) ||
         instruction.is(BuiltinId::ArrRemove) || instruction.is(BuiltinId::MapInsert) ||
         instruction.is(BuiltinId::MapRemove);
}

bool ignoresItems(const Instruction& instruction) {
  return instruction.op == Op::Count || instruction.op == Op::HasKind ||
         instruction.op == Op::ThrowType || instruction.op == Op::Rehearse ||
         instruction.is(BuiltinId::ArrCount) || instruction.is(BuiltinId::MapCount) ||
         instruction.is(BuiltinId::MapContains);
}

const Instruction* arithmeticOf(const Operand& operand) {
  const Instruction* definition = operand.variable != nullptr && !operand.variable->isMutable
                                      ? operand.variable->definition
                                      : nullptr;
  const bool isArithmetic = definition != nullptr && definition->op == Op::Primitive &&
                            definition->builtin->result.within(KindSet::numbers()) &&
                            (definition->builtin->traits & ~Builtin::Throws) == 0;
  return isArithmetic ? definition : nullptr;
}

// Follows every path from a read of a slot, for as long as the container is live. With a constant
// key it goes on through updates of other slots, as a record's fields are often set in a chain.
class SlotSearch {
public:
  SlotSearch(const Variable& container, const Operand& key, const Liveness& liveness,
             const SharedState& sharedState, int& budget)
      : container_(container), key_(key), liveness_(liveness), sharedState_(sharedState),
        budget_(budget) {
    watch(key_, kDeepestKey);
  }

  bool isSlotDead(const Block& block, std::size_t position) {
    for (; position < block.code.size(); ++position) {
      const Instruction* instruction = block.code[position];
      if (--budget_ < 0) {
        return false;
      }
      if (mentionsContainer(*instruction)) {
        if (isReplacement(*instruction)) {
          return !instruction->canThrow || isSlotDeadIfThrown(block, *instruction);
        }
        if (handsSlotOn(*instruction)) {
          return isSlotDeadIfThrown(block, *instruction) &&
                 SlotSearch(*instruction->result, key_, liveness_, sharedState_, budget_)
                     .isSlotDead(block, position + 1);
        }
        if (!ignoresItems(*instruction) && !readsAnotherSlot(*instruction)) {
          return false;
        }
      }
      if (sharedState_.mayReadOrAssign(*instruction, container_) ||
          !isSlotDeadIfThrown(block, *instruction)) {
        return false;
      }
      if (overwrites(*instruction, container_)) {
        return true;
      }
      if (std::ranges::count(keyParts_, instruction->result) != 0) {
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
    return std::ranges::find_first_of(block.parameters, keyParts_) == block.parameters.end() &&
           isSlotDead(block, 0);
  }

  bool isSlotDeadIfThrown(const Block& block, const Instruction& instruction) {
    return !liveness_.liveIfThrown(block, instruction).has(&container_) ||
           (block.handler != nullptr && isSlotDead(*block.handler));
  }

  // The key means the same slot only until one of the variables that it is made from changes.
  void watch(const Operand& part, int depth) {
    if (part.variable != nullptr) {
      keyParts_.push_back(part.variable);
    }
    if (const Instruction* arithmetic = depth > 0 ? arithmeticOf(part) : nullptr) {
      for (const Operand& operand : arithmetic->operands) {
        watch(operand, depth - 1);
      }
    }
  }

  static bool isSameKey(const Operand& left, const Operand& right, int depth) {
    if (left.sameAs(right)) {
      // A mutable one may have changed before the search began, or where it does not look.
      const Variable* variable = left.variable;
      return variable == nullptr || !variable->isMutable ||
             (depth == kDeepestKey && !variable->isSharedState());
    }
    const Instruction* first = depth > 0 ? arithmeticOf(left) : nullptr;
    const Instruction* second = arithmeticOf(right);
    return first != nullptr && second != nullptr && first->builtin == second->builtin &&
           std::ranges::equal(first->operands, second->operands, [&](auto& one, auto& other) {
             return isSameKey(one, other, depth - 1);
           });
  }

  bool mentionsContainer(const Instruction& instruction) const {
    return std::ranges::count(instruction.operands, &container_, &Operand::variable) != 0;
  }

  bool isReplacement(const Instruction& instruction) const {
    return replacesSlot(instruction) && instruction.operands[0].variable == &container_ &&
           instruction.operands[0].use == Use::Move &&
           isSameKey(key_, instruction.operands[1], kDeepestKey);
  }

  bool concernsAnotherSlot(const Instruction& instruction) const {
    const Operand& other = instruction.operands[1];
    return std::ranges::count(instruction.operands, &container_, &Operand::variable) == 1 &&
           instruction.operands[0].variable == &container_ && key_.variable == nullptr &&
           other.variable == nullptr && !equal(key_.constant, other.constant);
  }

  bool readsAnotherSlot(const Instruction& instruction) const {
    return instruction.isExtraction() && concernsAnotherSlot(instruction);
  }

  // Whether the container dies, and the slot lives on at the same key in a result that liveness
  // can follow.
  bool handsSlotOn(const Instruction& instruction) const {
    const Variable* heir = instruction.result;
    if (key_.variable != nullptr || instruction.operands[0].use != Use::Move || heir == nullptr ||
        (heir->storage != Storage::Local && !heir->isMutable)) {
      return false;
    }
    const bool keepsKeys = replacesSlot(instruction) && !instruction.is(BuiltinId::ArrRemove);
    return instruction.op == Op::Copy || instruction.op == Op::Assign ||
           (keepsKeys && concernsAnotherSlot(instruction));
  }

  const Variable& container_;
  Operand key_;
  const Liveness& liveness_;
  const SharedState& sharedState_;
  std::vector<const Variable*> keyParts_;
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
         sharedState.mayAssign(instruction, container);
}

void chooseAccess(const Block& block, std::size_t position, const Liveness& liveness,
                  const SharedState& sharedState) {
  Instruction& read = *block.code[position];
  const Variable* container = read.operands[0].variable;
  int budget = kLongestSearch;
  if (read.result->isBorrowed || !read.result->type->mayBeCollection()) {
    read.access = Access::Peek;
  } else if (read.op == Op::Primitive && container != nullptr && canOwn(*container) &&
             !container->isBorrowed &&
             SlotSearch(*container, read.operands[1], liveness, sharedState, budget)
                 .isSlotDead(block, position + 1)) {
    read.access = Access::Take;
  }
}

} // namespace

void analyseNestedOwnership(const Function& function, const Liveness& liveness,
                            const SharedState& sharedState) {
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
      if (operand.variable != nullptr && canOwn(*operand.variable)) {
        check(*operand.variable);
      }
    }
  };
  for (const Block* block : function.blocks) {
    liveness.scan(*block, withdrawPeeks);
  }
}

} // namespace pavo::flow
