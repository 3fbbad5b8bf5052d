#include "codegen/flow/ownership/liveness.h"
#include "codegen/flow/ownership/ownership.h"

#include <unordered_set>

namespace pavo::flow {
namespace {

// The mutable variable that this one is a reading of, or null.
Variable* sourceOf(const Variable& variable) {
  const Instruction* copy = variable.definition;
  if (variable.isMutable || variable.storage != Storage::Local || copy == nullptr ||
      copy->op != Op::Copy) {
    return nullptr;
  }
  Variable* source = copy->operands[0].variable;
  return source != nullptr && source->isMutable ? source : nullptr;
}

void forwardReads(const Function& function, const SharedState& sharedState) {
  const Liveness liveness(function, sharedState,
                          [](const Variable& variable) { return sourceOf(variable) != nullptr; });
  std::unordered_set<const Variable*> outdated;
  const auto noteAssignments = [&](const Instruction& instruction, const Liveness::Set& ifDone,
                                   const Liveness::Set& ifThrown) {
    if (!instruction.isCall() &&
        (instruction.result == nullptr || !instruction.result->isMutable)) {
      return;
    }
    const auto check = [&](const Variable& reading) {
      const Variable& source = *sourceOf(reading);
      if (instruction.result == &source || sharedState.mayAssign(instruction, source)) {
        outdated.insert(&reading);
      }
    };
    ifDone.forEach(check);
    ifThrown.forEach(check);
  };
  for (const Block* block : function.blocks) {
    liveness.scan(*block, noteAssignments);
  }

  // Decided for all before any is rewritten, as a copy of a reading then looks like a reading.
  std::unordered_map<const Variable*, Variable*> sources;
  for (Block* block : function.blocks) {
    std::erase_if(block->code, [&](const Instruction* instruction) {
      const Variable* result = instruction->result;
      if (result == nullptr || sourceOf(*result) == nullptr || outdated.contains(result)) {
        return false;
      }
      sources[result] = sourceOf(*result);
      return true;
    });
  }
  forEachInstruction(function, [&](Instruction& instruction) {
    for (Operand& operand : instruction.operands) {
      if (const auto found = sources.find(operand.variable); found != sources.end()) {
        operand.variable = found->second;
      }
    }
  });
}

} // namespace

void forwardReads(Program& program) {
  const SharedState sharedState(program);
  for (const Function* function : program.functions) {
    forwardReads(*function, sharedState);
  }
}

} // namespace pavo::flow
