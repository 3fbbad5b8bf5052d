#include "runtime/os/search.h"

#include <cstring>

namespace pavo::os {

const void* searchMemory(std::string_view octets, std::string_view match) {
  return memmem(octets.data(), octets.size(), match.data(), match.size());
}

} // namespace pavo::os
