// The values through which a program holds a stream or a child: opaques of the runtime's own types.
#pragma once

#include "runtime/system/child.h"
#include "runtime/value/value.h"

namespace pavo::builtins {

// Once for each stream, which stays open only while its handle can be reached.
Value makeHandle(io::Stream* stream);
Value makeHandle(io::Child* child);

// Always the same value, which sorts before every other opaque.
Value handleOfStdin();

// Null for any other value.
io::Stream* asStream(Value value);
io::Child* asChild(Value value);

} // namespace pavo::builtins
