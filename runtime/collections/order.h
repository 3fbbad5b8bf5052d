// The one total order over all values. Both functions only look, and take any depth of nesting.
#pragma once

#include "runtime/value/value.h"

namespace pavo {

// Negative, zero or positive.
int compare(Value left, Value right);

bool equal(Value left, Value right);

} // namespace pavo
