// Type inference over the whole program, and the passes that act on its findings.
#pragma once

#include "codegen/flow/graph.h"

#include <unordered_set>

namespace pavo::flow {

// Sets the type of every variable and each function's result, removes the code that cannot run,
// and folds what the types decide. Gives whether the code changed. The types are exact for the
// code that it leaves, and name no function that it has removed.
bool inferTypes(Program& program);

// The functions that the program makes values of, and which alone a type may name.
class FunctionValues {
public:
  explicit FunctionValues(const Program& program);

  // Whether they include all that the type names. Once that fails, its answers mean nothing.
  bool cover(const Type* type);

private:
  std::unordered_set<const Function*> functions_;
  std::unordered_set<const Type*> seen_;
};

// The type of what the instruction gives or returns, given those of its operands and its callee.
// Nothing if it cannot finish.
const Type* typeOfResult(const Program& program, const Instruction& instruction);

// Calls `visit(slot, item)` for each slot of an opaque that the instruction fills.
template <class Visit>
void forEachSlotWritten(const Instruction& instruction, Visit visit) {
  if (instruction.op == Op::SetSlot) {
    visit(instruction.operands[1].constant.payload, instruction.operands[2]);
  } else if (instruction.op == Op::MakeCollection && instruction.valueType != nullptr) {
    for (std::size_t slot = 0; slot < instruction.operands.size(); ++slot) {
      visit(slot, instruction.operands[slot]);
    }
  }
}

// The target that a Branch or Switch is sure to take, by the type or value of its operand, or null.
Block* certainTarget(const Program& program, const Instruction& branch);

// The kinds that have only one value, where that is a case of the Switch.
KindSet kindsExhaustedBy(const Instruction& choice);

// The values that pass a `has-kind`.
const Type* typeTestedBy(const TypeTable& types, const Instruction& test);

// Whether it makes a small map whose keys are constant keywords, in ascending order.
bool isRecordLiteral(const Instruction& literal);

// Whether the operands' types show that the builtin does not throw.
bool cannotThrow(const Program& program, const Instruction& call);

// Where a call knows more about its arguments than the callee does, which has other callers too,
// gives it a copy of the callee. Also resolves calls of functions that only their type makes known.
// `budget` is the number of instructions that may still be copied.
bool specialise(Program& program, std::size_t& budget);

} // namespace pavo::flow
