// The warnings that rest on inference: see inference/inference.h.
#pragma once

#include "frontend/lint/findings.h"

#include <unordered_set>

namespace pavo::lint {

// The code that these warnings may be about.
struct Suspects {
  std::unordered_set<const core::Expr*> comparisons; // the names of builtins, such as `<`
  std::unordered_set<const core::Expr*> calls;       // those that no `try` is there for
};

void warnOfInferredMistakes(std::span<const core::Expr* const> statements, Suspects suspects,
                            Findings& findings);

} // namespace pavo::lint
