// Decides what each use of a collection does about its owned bit. The bit itself is dynamic, so the
// analysis never has to prove that a value is unique: only that a use is the last, or only looks.
//
// These passes run in this order, once closures are converted. The first two only reorder the
// code so that more uses are last ones.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// Lowering copies a mutable variable where the source reads it. This makes the users of such a
// copy read the variable itself, wherever it cannot have been assigned in between. That is what
// lets `(arr-update a i (arr-get a j))` look at `a` first and move it afterwards.
void forwardReads(Program& program);

// Moves an update past the last read of the old collection, where nothing else needs that.
void postponeUpdates(Program& program);

// By variable id: whether its value goes on to an update. This needs only types.
std::vector<bool> findUpdatedVariables(const Program& program);

// Sets `Variable::isBorrowed` and `Variable::isUpdated`.
void analyseBorrowers(Program& program);

// Sets `Operand::use`.
void decideUses(Program& program);

// Sets `Variable::isConsumed`. If it finds any, the last two passes must run again.
bool findConsumers(Program& program);

// Reads an item again on the way to its update, where that lets it be taken. If it does, they must
// run again too.
bool rereadUpdatedItems(Program& program);

// Sets `Instruction::access` of each extraction.
void decideItems(Program& program);

// The same for each `cell-get`.
void decideCells(Program& program);

// Sets `Instruction::lenders` and `Variable::isQuoted`.
void analyseQuotes(Program& program);

// Adds a `free` where a variable that has been taken apart dies.
bool freeDeadAggregates(Program& program);

} // namespace pavo::flow
