#include "codegen/flow/verify/verify.h"

#include "codegen/flow/verify/checks.h"

namespace pavo::flow {

std::optional<std::string> verify(const Program& program, Invariants holding) {
  Verdict verdict;
  for (const auto check : {checkStructure, checkDefinitions, checkTypes, checkOwnership}) {
    if (!verdict.fault()) {
      check(program, holding, verdict);
    }
  }
  return verdict.fault();
}

std::size_t fingerprint(const Program& program) {
  std::size_t hash = 0;
  const auto mix = [&](std::size_t part) { hash = (hash ^ part) * 0x100000001b3; };
  forEachInstruction(program, [&](Instruction& instruction) {
    mix(reinterpret_cast<std::size_t>(&instruction));
    mix(2 * static_cast<std::size_t>(instruction.op) + (instruction.canThrow ? 1 : 0));
    mix(static_cast<std::size_t>(instruction.access));
    for (const Operand& operand : instruction.operands) {
      mix(operand.constant.payload + static_cast<std::size_t>(operand.use));
    }
    forEachVariable(instruction, [&](const Variable* variable) {
      mix(variable->id);
      mix(static_cast<std::size_t>(variable->storage));
    });
    for (const Block* target : instruction.targets) {
      mix(target->index);
    }
  });
  return hash;
}

} // namespace pavo::flow
