#include "codegen/flow/ownership/interference.h"
#include "codegen/flow/ownership/slot_key.h"

#include <algorithm>

namespace pavo::flow {

Interference::Interference(const Function& function, const SharedState& sharedState,
                           bool (*isCandidate)(const Variable&))
    : liveness(function, sharedState, &Variable::canOwn), sharedState_(sharedState) {
  for (const Block* block : function.blocks) {
    liveness.scan(*block, [&](const Instruction& instruction, const Liveness::Set& ifDone,
                              const Liveness::Set& ifThrown) {
      const auto visit = [&](const Variable& result) {
        if (isCandidate(result)) {
          observe(instruction, result);
        }
      };
      ifDone.forEach(visit);
      ifThrown.forEach(visit);
    });
  }
}

void Interference::observe(const Instruction& instruction, const Variable& result) {
  for (const Operand& operand : result.definition->operands) {
    const Variable* part = operand.variable;
    if (part != nullptr && part->isMutable &&
        (instruction.result == part || sharedState_.mayAssign(instruction, *part))) {
      outdated_.insert(&result);
    }
  }
  const Variable& holder = holderOf(result);
  const bool mentions = instruction.mentions(holder) != 0;
  if ((mentions && !readDifferentFields(instruction, *result.definition)) ||
      sharedState_.mayReadOrAssign(instruction, holder)) {
    disturbed_.insert(&result);
  }
}

bool Interference::isLiveAfter(const Block& block, const Variable& variable) const {
  return std::ranges::any_of(
      successors(block), [&](const Block* next) { return liveness.liveIn(*next).has(&variable); });
}

bool hasCandidate(const Function& function, bool (*isCandidate)(const Variable&)) {
  bool found = false;
  forEachInstruction(function, [&](const Instruction& instruction) {
    found = found || (instruction.result != nullptr && isCandidate(*instruction.result));
  });
  return found;
}

} // namespace pavo::flow
