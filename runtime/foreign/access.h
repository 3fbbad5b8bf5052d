// Reads and writes values of any C type in memory. Each function may give a thrown value.
#pragma once

#include "runtime/foreign/type.h"

namespace pavo::foreign {

Value readValue(Type type, const std::byte* address);

// `c-load` and `c-store`. A store that throws has changed nothing.
Value load(Type type, Value pointer, Int offset);
Value store(Type type, Value pointer, Int offset, Value value);

} // namespace pavo::foreign
