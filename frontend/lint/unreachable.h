// Finds the patterns that an earlier one of the same `case` or `try` leaves nothing to.
#pragma once

#include "frontend/lint/findings.h"

namespace pavo::lint {

void warnOfUnreachableArms(std::span<const core::Arm> arms, Findings& findings);

} // namespace pavo::lint
