// What the compiler needs to know of regular expressions.
#pragma once

#include "runtime/value/value.h"

namespace pavo::regex {

// The size of a pattern string or a compiled pattern, in RE2's instructions. 0 if it is neither.
Int instructionsIn(Value re);

} // namespace pavo::regex
