// Finds a name in a pattern that was meant as a constructor of `types`, but only binds.
#pragma once

#include "frontend/lint/findings.h"

#include <unordered_set>

namespace pavo::lint {

// `candidates` are the variables that the patterns of arms bind.
void warnOfBoundConstructors(const expander::NameIndex& index,
                             const std::unordered_set<const core::Variable*>& candidates,
                             Findings& findings);

} // namespace pavo::lint
