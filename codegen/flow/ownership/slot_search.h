// Whether anyone will read a slot again.
#pragma once

#include "codegen/flow/dominators.h"
#include "codegen/flow/ownership/liveness.h"

namespace pavo::flow {

// Whether the extraction could take from an owned container, if it came just before `after`: on
// every path from there, the slot is replaced or its container dies before the slot is read. Needs
// `Operand::use`.
bool canTake(const Instruction& read, Point after, const Liveness& liveness,
             const SharedState& sharedState);

} // namespace pavo::flow
