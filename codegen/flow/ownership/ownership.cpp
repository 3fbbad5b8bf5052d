// Two steps. Over the whole program, find the parameters that are only looked at: callers lend
// those and keep their ownership. Then in each function, a use that keeps a value moves it if the
// variable is dead afterwards, and shares it if not.
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>

namespace pavo::flow {

using Demand = Parameter::Use;

namespace {

void findBorrowers(const Program& program) {
  std::vector<bool> isKept(program.variableCount());
  std::vector<bool> isUpdated(program.variableCount());
  // From a variable to those that are kept, or updated, if it is.
  Edges keepers(program.variableCount());
  Edges updaters(program.variableCount());
  forEachInstruction(program, [&](const Instruction& instruction) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Variable* variable = instruction.operands[index].variable;
      if (variable == nullptr || !canOwn(*variable)) {
        continue;
      }
      const Variable* receiver = receiverOf(instruction, index);
      if (receiver != nullptr) {
        updaters[receiver->id].push_back(variable->id);
      }
      if (receiver != nullptr && instruction.isCall()) {
        keepers[receiver->id].push_back(variable->id);
      } else if (const Demand demand = demandOn(instruction, index); demand != Demand::Borrow) {
        isKept[variable->id] = true;
        isUpdated[variable->id] = isUpdated[variable->id] || demand == Demand::Update;
      }
      // To update a field of a tuple or a record, it pays to own the whole.
      if (index == 0 && instruction.isExtraction() && instruction.operands[1].variable == nullptr) {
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

// Whether any number of readers may get at what the instruction stores.
bool publishes(const Instruction& instruction) {
  const Variable* result = instruction.result;
  return instruction.op == Op::Capture ||
         (result != nullptr && result->storage == Storage::Global && !result->isMutable);
}

void decideUses(Instruction& instruction, const Liveness::Set& ifDone,
                const Liveness::Set& ifThrown, const SharedState& sharedState) {
  struct Mentions {
    std::size_t count = 0;
    bool isKept = false;
  };
  std::unordered_map<const Variable*, Mentions> mentions;
  for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
    if (const Variable* variable = instruction.operands[index].variable;
        variable != nullptr && canOwn(*variable)) {
      ++mentions[variable].count;
      mentions[variable].isKept |= demandOn(instruction, index) != Demand::Borrow;
    }
  }
  for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
    Operand& operand = instruction.operands[index];
    const auto found = mentions.find(operand.variable);
    if (found == mentions.end()) {
      continue;
    }
    const Variable& variable = *operand.variable;
    if (!found->second.isKept) {
      operand.use = sharedState.mayAssign(instruction, variable) ? Use::Share : Use::Borrow;
      continue;
    }
    // A builtin that throws has left its collection as it was.
    const bool survivesThrow =
        instruction.op == Op::Primitive && demandOn(instruction, index) == Demand::Update;
    const bool isLast = !ifDone.has(&variable) && (survivesThrow || !ifThrown.has(&variable));
    const bool moves = isLast && found->second.count == 1 && !publishes(instruction);
    operand.use = moves ? Use::Move : Use::Share;
  }
}

} // namespace

const Variable* receiverOf(const Instruction& instruction, std::size_t operand) {
  if (instruction.op == Op::Jump) {
    return instruction.targets[0]->parameters[operand];
  }
  if (instruction.isCall() && instruction.function != nullptr) {
    return instruction.function->parameters()[operand];
  }
  const bool copies = instruction.op == Op::Copy || instruction.op == Op::Assign;
  return copies ? instruction.result : nullptr;
}

bool canOwn(const Variable& variable) {
  return variable.type->mayBeCollection() &&
         (variable.storage != Storage::Global || variable.isMutable);
}

Demand demandOn(const Instruction& instruction, std::size_t operand) {
  switch (instruction.op) {
  case Op::Primitive:
    return instruction.builtin->parameter(operand).use;
  case Op::Call:
  case Op::TailCall: {
    if (instruction.function == nullptr) {
      return operand == 0 ? Demand::Borrow : Demand::Keep;
    }
    const Variable& parameter = *instruction.function->parameters()[operand];
    if (parameter.isBorrowed) {
      return Demand::Borrow;
    }
    return parameter.isUpdated ? Demand::Update : Demand::Keep;
  }
  case Op::Describe:
    return instruction.access == Access::Peek ? Demand::Borrow : Demand::Keep;
  case Op::Copy:
  case Op::Assign:
  case Op::Capture:
  case Op::MakeCollection:
  case Op::Jump:
  case Op::Return:
  case Op::Throw:
    return Demand::Keep;
  default:
    // ThrowNoMatch too: its error holds a snapshot, so that destructuring can be read-only.
    return Demand::Borrow;
  }
}

void analyseOwnership(Program& program) {
  findBorrowers(program);
  const SharedState sharedState(program);
  for (Function* function : program.functions) {
    const Liveness liveness(*function, sharedState, canOwn);
    for (const Block* block : function->blocks) {
      liveness.scan(*block, [&](Instruction& instruction, const Liveness::Set& ifDone,
                                const Liveness::Set& ifThrown) {
        decideUses(instruction, ifDone, ifThrown, sharedState);
      });
    }
    analyseNestedOwnership(*function, liveness, sharedState);
    analyseCells(program, *function);
    findRecycling(*function);
  }
}

} // namespace pavo::flow
