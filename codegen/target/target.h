// The machines that pavoc compiles for. A target is one row of a table.
#pragma once

#include <span>
#include <string_view>

namespace pavo::codegen {

struct Target {
  std::string_view triple;       // as Debian spells it
  std::string_view architecture; // also its feature in `compiler-cond`
  bool isBigEndian;
  // How many integer arguments a guaranteed tail call can pass in registers: even, and at least 4.
  unsigned tailCallWords;
  // Whether C++ returns a Value through a hidden pointer.
  bool returnsValueInMemory;
};

std::span<const Target> allTargets();
const Target& hostTarget();

} // namespace pavo::codegen
