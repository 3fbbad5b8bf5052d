// Reading an item out of a collection makes a second reference to it, and by default both lose the
// owned bit. Two cases avoid that, and together they keep a grid or a map of maps owned throughout:
//
// Take: nobody reads that slot again before it is replaced or its container dies.
// Peek: the item is only looked at, and nothing updates its containers in the meantime.
#include "codegen/flow/ownership/liveness.h"
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/ownership/slot_key.h"
#include "codegen/flow/ownership/slot_search.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {
namespace {

// The extraction that has read it out of another variable, or null.
const Instruction* readOf(const Variable& variable) {
  const Instruction* read = variable.isMutable ? nullptr : variable.definition;
  const bool isFromVariable = read != nullptr && read->isExtraction() && read->operands[0].variable;
  return isFromVariable ? read : nullptr;
}

// Whether the instruction may change in place what `read` has found in its container.
bool mayUpdate(const Instruction& instruction, const Instruction& read,
               const SharedState& sharedState) {
  const Variable& container = *read.operands[0].variable;
  const auto moves = [&](const Operand& operand) {
    return operand.variable == &container && operand.use == Use::Move;
  };
  const bool takes = instruction.access == Access::Take &&
                     instruction.operands[0].variable == &container &&
                     !readDifferentFields(instruction, read);
  return takes || std::ranges::any_of(instruction.operands, moves) ||
         sharedState.mayAssign(instruction, container) || leavesBoxBehind(instruction, container);
}

std::unordered_set<const Variable*> findKept(const Function& function) {
  std::unordered_set<const Variable*> kept;
  forEachInstruction(function, [&](const Instruction& instruction) {
    for (const Operand& operand : instruction.operands) {
      if (operand.use != Use::Borrow) {
        kept.insert(operand.variable);
      }
    }
  });
  return kept;
}

void chooseAccesses(const Function& function, const Liveness& liveness,
                    const SharedState& sharedState) {
  const std::unordered_set<const Variable*> kept = findKept(function);
  for (const Block* block : function.blocks) {
    for (Point after{block, 0}; Instruction * read : block->code) {
      ++after.position;
      if (!read->isExtraction()) {
        continue;
      }
      Variable& item = *read->result;
      if (!item.isBorrowed && item.canOwn() && canTake(*read, after, liveness, sharedState) &&
          !read->operands[0].variable->isBorrowed) {
        read->access = Access::Take;
      } else if (item.isBorrowed || !item.canOwn() || !kept.contains(&item)) {
        // If it was wanted only for the sake of its fields, they are shared, and it is not.
        item.isBorrowed = true;
        read->access = Access::Peek;
      }
    }
  }
}

void decideItems(const Function& function, const SharedState& sharedState) {
  const Liveness liveness(function, sharedState, &Variable::canOwn);
  chooseAccesses(function, liveness, sharedState);

  const auto withdrawPeeks = [&](const Instruction& instruction, const Liveness::Set& ifDone,
                                 const Liveness::Set& ifThrown) {
    const auto check = [&](const Variable& item) {
      for (const Instruction* read = item.isBorrowed ? readOf(item) : nullptr; read != nullptr;
           read = readOf(*read->operands[0].variable)) {
        if (mayUpdate(instruction, *read, sharedState)) {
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
