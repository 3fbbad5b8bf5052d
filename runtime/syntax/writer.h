// The one writer of values as text. It only looks, and needs linear time and constant stack.
#pragma once

#include "runtime/memory/buffer.h"
#include "runtime/value/value.h"

#include <limits>
#include <string>

namespace pavo::syntax {

inline constexpr std::size_t kNoLimit = std::numeric_limits<std::size_t>::max();

// As `write` does. False if the value holds something that cannot be read back.
[[nodiscard]] bool appendWritten(Buffer& out, Value value);

// As `repr` does. If `out` grows past `limit` bytes, it is cut there and ends in `...`.
void appendRepr(Buffer& out, Value value, std::size_t limit = kNoLimit);
std::string repr(Value value, std::size_t limit = kNoLimit);

// As `str` does: a string or a char as it is.
void appendDisplayed(Buffer& out, Value value);

} // namespace pavo::syntax
