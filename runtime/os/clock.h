// Time, and chance.
#pragma once

#include "runtime/os/status.h"

#include <cstdint>

namespace pavo::os {

// On a clock that never goes back.
std::int64_t steadyNanoseconds();
// Since the start of 1970, UTC.
std::int64_t unixNanoseconds();

[[nodiscard]] Status sleepFor(std::int64_t nanoseconds);

std::uint64_t randomBits();

} // namespace pavo::os
