#include "runtime/os/c_streams.h"

#include "runtime/os/descriptor.h"

#include <cstdio>
#include <fcntl.h>
#include <io.h>

namespace pavo::os {
namespace {

// The C library says EINVAL for a pipe whose reader has gone.
Status statusOfStream(bool hasSucceeded) {
  return hasSucceeded ? 0 : errno == EINVAL ? EPIPE : errno;
}

} // namespace

void prepareCStdout() {
  _setmode(_fileno(stdout), _O_BINARY);
}

// The C library would show UTF-8 on a console in the console's code page.
Status writeToCStdout(std::string_view octets) {
  static const bool isConsole = isTerminal(kStdout);
  if (isConsole) {
    const Status status = flushCStdout();
    return status != 0 ? status : writeAll(kStdout, octets);
  }
  return statusOfStream(std::fwrite(octets.data(), 1, octets.size(), stdout) == octets.size());
}

Status flushCStdout() {
  return statusOfStream(std::fflush(stdout) == 0);
}

void finishCStreams() {
  std::fflush(nullptr);
}

} // namespace pavo::os
