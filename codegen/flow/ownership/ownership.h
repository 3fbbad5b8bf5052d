// Decides what each use of a collection does about its owned bit. The bit itself is dynamic, so the
// analysis never has to prove that a value is unique: only that a use is the last, or only looks.
#pragma once

#include "codegen/flow/ownership/liveness.h"

namespace pavo::flow {

// Moves a read of a field into the one branch that uses it.
void sinkFieldReads(Program& program);

// Lowering copies a mutable variable where the source reads it. This makes the users of such a
// copy read the variable itself, wherever it cannot have been assigned in between. That is what
// lets `(arr-update a i (arr-get a j))` look at `a` first and move it afterwards.
void forwardReads(Program& program);

// Moves an update past the last read of the old collection, where nothing else needs that.
void postponeUpdates(Program& program);

// What an update needs so as not to throw, besides a collection of the right kind.
enum class Rehearsal : std::uint8_t { HasKind, HasIndex, HasItem, HasRoom };

// Nothing if the call of the builtin cannot be rehearsed.
std::optional<Rehearsal> rehearsalOf(const Instruction& update);

// Reads an item of a collection again just before its update, where that lets it be taken.
void rereadUpdatedItems(Program& program);

// Sets `Operand::use`, `Instruction::access`, `Variable::isBorrowed` and `Variable::isUpdated`.
void analyseOwnership(Program& program);

// What the instruction may do with that operand. For a known call it depends on `isBorrowed` and
// `isUpdated` of the parameter.
Parameter::Use demandOn(const Instruction& instruction, std::size_t operand);

// The variable that goes on to hold the operand's value, or null.
const Variable* receiverOf(const Instruction& instruction, std::size_t operand);

// Whether the variable can hold an owned collection.
bool canOwn(const Variable& variable);

// Sets `Instruction::access`, once every operand's use is known.
void analyseNestedOwnership(const Function& function, const Liveness& liveness,
                            const SharedState& sharedState);

// The same for `cell-get`, after that.
void analyseCells(Program& program, Function& function);

// Sets `Instruction::recycledBy`, last of all.
void findRecycling(const Function& function);

} // namespace pavo::flow
