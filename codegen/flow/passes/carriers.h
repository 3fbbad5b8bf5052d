// Copying a block gives each variable that it defines a second definition, which SSA form forbids.
// So such a variable first gets a *carrier*: a mutable variable that the block assigns and the
// other blocks read. After the copying, `promote` turns the carriers into block parameters.
#pragma once

#include "codegen/flow/graph.h"

#include <unordered_map>

namespace pavo::flow {

// What stands for each variable in a copy.
using Renaming = std::unordered_map<const Variable*, Operand>;

Instruction renamed(const Program& program, Instruction instruction, const Renaming& renaming);

// What a copy of the instruction defines anew, or null.
inline Variable* variableDefinedBy(const Instruction& instruction) {
  return instruction.op != Op::Assign ? instruction.result : nullptr;
}

// Whether all that the block defines can be defined again. `isCaptured` is by variable id.
bool canDefineAgain(const Block& block, const std::vector<bool>& isCaptured);

// A cursor is no value, and gets none: its users must be copied along with its start.
void addCarriers(Program& program, Function& function, std::span<Block* const> blocks);

// Once the copies are made.
void removeCarriers(Program& program);

} // namespace pavo::flow
