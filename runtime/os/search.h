// What one system's C library has, and another's lacks.
#pragma once

#include <string_view>

namespace pavo::os {

// Where `match`, which is not empty, first occurs in `octets`, or null. Linear on any input.
const void* searchMemory(std::string_view octets, std::string_view match);

} // namespace pavo::os
