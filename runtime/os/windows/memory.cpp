#include "runtime/os/memory.h"

#include <limits>

namespace pavo::os {

// A stack is only reserved, and its pages count once they are touched.
std::size_t mappableBytes() {
  return std::numeric_limits<std::size_t>::max();
}

// Large pages need a privilege, and cannot be had after the fact.
void adviseHugePages(void*, std::size_t) {}

} // namespace pavo::os
