// Finds, over the whole program, the parameters and the items that are only looked at. Callers lend
// such a parameter and keep their ownership, and such an item can stay in its container.
#include "codegen/flow/components.h"
#include "codegen/flow/ownership/ownership.h"

namespace pavo::flow {
namespace {

// Visits each operand that can own: its instruction, its position and its variable's id.
template <class Visit>
void forEachOwner(const Program& program, Visit visit) {
  forEachInstruction(program, [&](const Instruction& instruction) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Variable* variable = instruction.operands[index].variable;
      if (variable != nullptr && variable->canOwn()) {
        visit(instruction, index, variable->id);
      }
    }
  });
}

} // namespace

std::vector<bool> findUpdatedVariables(const Program& program) {
  std::vector<bool> isUpdated(program.variableCount());
  Edges updaters(program.variableCount()); // from a variable to those that are updated if it is
  forEachOwner(program, [&](const Instruction& user, std::size_t index, unsigned owner) {
    const Variable* receiver = user.receiverOf(index);
    if (receiver != nullptr) {
      updaters[receiver->id].push_back(owner);
    } else if (user.demandOn(index) == Demand::Update) {
      isUpdated[owner] = true;
    }
    // To update a field of a tuple or a record, it pays to own the whole.
    if (index == 0 && user.isExtraction() && user.constantKey()) {
      updaters[user.result->id].push_back(owner);
    }
  });
  markReachable(updaters, isUpdated);
  return isUpdated;
}

void analyseBorrowers(Program& program) {
  const std::vector<bool> isUpdated = findUpdatedVariables(program);
  std::vector<bool> isKept = isUpdated;
  Edges keepers(program.variableCount()); // from a variable to those that are kept if it is
  forEachOwner(program, [&](const Instruction& user, std::size_t index, unsigned owner) {
    const Variable* receiver = user.isCall() ? user.receiverOf(index) : nullptr;
    if (receiver != nullptr) {
      keepers[receiver->id].push_back(owner);
    }
    if (user.operands[index].variable->isConsumed ||
        (receiver == nullptr && user.demandOn(index) != Demand::Borrow)) {
      isKept[owner] = true;
    }
  });
  markReachable(keepers, isKept);

  const auto record = [&](Variable& variable, bool canBorrow) {
    variable.isUpdated = isUpdated[variable.id];
    variable.isBorrowed = canBorrow && !isKept[variable.id];
  };
  for (const Function* function : program.functions) {
    for (const Block* block : function->blocks) {
      for (Variable* parameter : block->parameters) {
        record(*parameter, block == &function->entry());
      }
    }
    forEachInstruction(*function, [&](const Instruction& instruction) {
      if (instruction.result != nullptr) {
        record(*instruction.result, instruction.isExtraction());
      }
    });
  }
}

} // namespace pavo::flow
