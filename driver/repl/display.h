// Shows a value to a person: laid out to a width, and cut short if it is huge.
#pragma once

#include "runtime/value/value.h"

#include <string>

namespace pavo::repl {

// Without a line end. Its cost does not depend on the value's size.
std::string display(Value value, std::size_t width);

} // namespace pavo::repl
