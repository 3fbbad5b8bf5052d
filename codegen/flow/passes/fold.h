// What one instruction comes to, given its constants and the definitions of its operands.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// The operand that has its result, if that is evident.
std::optional<Operand> fold(const Instruction& instruction);

// Rewrites it as a more direct instruction that does the same, if there is one, and says so.
bool makeDirect(Instruction& instruction);

// The kind of a constant, a literal or a new function.
std::optional<Kind> evidentKind(const Operand& operand);

// The items of an array literal, or of a constant array that has no more than `most`.
std::optional<std::vector<Operand>> evidentItems(const Operand& array, std::size_t most);

// The kinds whose `typeof` is this value.
KindSet kindsCalled(Value name);

} // namespace pavo::flow
