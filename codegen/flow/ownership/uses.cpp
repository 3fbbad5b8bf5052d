// A use that keeps a value moves it if the variable is dead afterwards, and shares it if not. A use
// that only looks borrows it, unless the callee may assign the variable while it looks.
#include "codegen/flow/ownership/liveness.h"
#include "codegen/flow/ownership/ownership.h"

namespace pavo::flow {
namespace {

// Whether any number of readers may get at what the instruction stores.
bool publishes(const Instruction& instruction) {
  const Variable* result = instruction.result;
  return instruction.op == Op::Capture ||
         (result != nullptr && result->storage == Storage::Global && !result->isMutable);
}

void decideOperands(Instruction& instruction, const Liveness::Set& ifDone,
                    const Liveness::Set& ifThrown, const SharedState& sharedState) {
  struct Mentions {
    std::size_t count = 0;
    bool isKept = false;
  };
  std::unordered_map<const Variable*, Mentions> mentions;
  for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
    if (const Variable* variable = instruction.operands[index].variable;
        variable != nullptr && variable->canOwn()) {
      ++mentions[variable].count;
      mentions[variable].isKept |= instruction.demandOn(index) != Demand::Borrow;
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
        instruction.op == Op::Primitive && instruction.demandOn(index) == Demand::Update;
    const bool isLast = !ifDone.has(&variable) && (survivesThrow || !ifThrown.has(&variable));
    const bool moves = isLast && found->second.count == 1 && !publishes(instruction);
    operand.use = moves ? Use::Move : Use::Share;
  }
}

} // namespace

void decideUses(Program& program) {
  const SharedState sharedState(program);
  for (const Function* function : program.functions) {
    const Liveness liveness(*function, sharedState, &Variable::canOwn);
    for (const Block* block : function->blocks) {
      liveness.scan(*block, [&](Instruction& instruction, const Liveness::Set& ifDone,
                                const Liveness::Set& ifThrown) {
        decideOperands(instruction, ifDone, ifThrown, sharedState);
      });
    }
  }
}

} // namespace pavo::flow
