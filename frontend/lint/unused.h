// Finds the bindings and imports that nothing names.
#pragma once

#include "frontend/lint/findings.h"

namespace pavo::lint {

// The bindings that are to have a use, by the origin of their name. One counts only outside the
// span, which is a function's own text and otherwise empty.
using Expectations = std::map<OriginId, Span>;

void warnOfUnusedNames(const expander::NameIndex& index, const Expectations& expectations,
                       Findings& findings);

} // namespace pavo::lint
