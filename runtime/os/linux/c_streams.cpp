#include "runtime/os/c_streams.h"

#include <cstdio>

namespace pavo::os {

void prepareCStdout() {}

Status writeToCStdout(std::string_view octets) {
  return std::fwrite(octets.data(), 1, octets.size(), stdout) == octets.size() ? 0 : errno;
}

Status flushCStdout() {
  return std::fflush(stdout) == 0 ? 0 : errno;
}

// Despite its name, this leaves the streams open, without buffers.
void finishCStreams() {
  fcloseall();
}

} // namespace pavo::os
