// Finds, over the whole program, the parameters and the items that are only looked at. Callers lend
// such a parameter and keep their ownership, and such an item can stay in its container.
#include "codegen/flow/components.h"
#include "codegen/flow/ownership/ownership.h"

namespace pavo::flow {

void analyseBorrowers(Program& program) {
  std::vector<bool> isKept(program.variableCount());
  std::vector<bool> isUpdated(program.variableCount());
  // From a variable to those that are kept, or updated, if it is.
  Edges keepers(program.variableCount());
  Edges updaters(program.variableCount());
  forEachInstruction(program, [&](const Instruction& instruction) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Variable* variable = instruction.operands[index].variable;
      if (variable == nullptr || !variable->canOwn()) {
        continue;
      }
      isKept[variable->id] = isKept[variable->id] || variable->isConsumed;
      const Variable* receiver = instruction.receiverOf(index);
      if (receiver != nullptr) {
        updaters[receiver->id].push_back(variable->id);
      }
      if (receiver != nullptr && instruction.isCall()) {
        keepers[receiver->id].push_back(variable->id);
      } else if (const Demand demand = instruction.demandOn(index); demand != Demand::Borrow) {
        isKept[variable->id] = true;
        isUpdated[variable->id] = isUpdated[variable->id] || demand == Demand::Update;
      }
      // To update a field of a tuple or a record, it pays to own the whole.
      if (index == 0 && instruction.isExtraction() && instruction.constantKey()) {
        updaters[instruction.result->id].push_back(variable->id);
      }
    }
  });
  markReachable(updaters, isUpdated);
  for (std::size_t id = 0; id < isKept.size(); ++id) {
    isKept[id] = isKept[id] || isUpdated[id];
  }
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
