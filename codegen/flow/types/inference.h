// Type inference over the whole program, and the passes that act on its findings.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// Sets the type of every variable and each function's result, removes the code that cannot run,
// and folds what the types decide. Gives whether the code changed. The types are exact for the
// code that it leaves, and name no function that it has removed.
bool inferTypes(Program& program);

// The type of what the instruction gives or returns, given those of its operands and its callee.
// Nothing if it cannot finish.
const Type* typeOfResult(const Program& program, const Instruction& instruction);

// Whether it makes a small map whose keys are constant keywords, in ascending order.
bool isRecordLiteral(const Instruction& literal);

// Whether the operands' types show that the builtin does not throw.
bool cannotThrow(const Program& program, const Instruction& call);

// Where a call knows more about its arguments than the callee does, which has other callers too,
// gives it a copy of the callee. Also resolves calls of functions that only their type makes known.
// `budget` is the number of instructions that may still be copied.
bool specialise(Program& program, std::size_t& budget);

} // namespace pavo::flow
