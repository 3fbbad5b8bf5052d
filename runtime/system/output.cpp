// One static buffer over `write`: no locks, no allocation, and safe to flush in a signal handler.
#include "runtime/system/output.h"

#include "runtime/system/descriptor.h"
#include "runtime/system/ending.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <optional>
#include <unistd.h>

namespace pavo::io {
namespace {

struct Output {
  std::size_t size = 0;
  std::optional<bool> isTerminal;
  bool isMidLine = false;
  char pending[std::size_t{1} << 16] = {};
};

constinit Output output;

// The parent may have left the signal ignored or blocked.
void dieOfBrokenPipe() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  std::signal(SIGPIPE, SIG_DFL);
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
  raise(SIGPIPE);
}

void writeOut(std::string_view octets) {
  const Status status = writeAll(STDOUT_FILENO, octets);
  output.size = 0;
  if (!octets.empty()) {
    output.isMidLine = octets.back() != '\n';
  }
  if (status == EPIPE) {
    dieOfBrokenPipe();
  }
  if (status != 0) {
    printError("cannot write to stdout: ");
    printError(describe(status));
    printError("\n");
    exitProgram(kFailureStatus);
  }
}

} // namespace

void print(std::string_view octets) {
  if (octets.size() > sizeof output.pending - output.size) [[unlikely]] {
    flush();
    if (octets.size() > sizeof output.pending) {
      writeOut(octets);
      return;
    }
  }
  std::ranges::copy(octets, output.pending + output.size);
  output.size += octets.size();

  if (!output.isTerminal) [[unlikely]] {
    output.isTerminal = isatty(STDOUT_FILENO) != 0;
  }
  if (*output.isTerminal && octets.find('\n') != std::string_view::npos) {
    flush();
  }
}

void flush() {
  writeOut({output.pending, output.size});
}

bool isMidLine() {
  return output.isMidLine;
}

void printError(std::string_view octets) {
  flush();
  // There is nowhere left to report a failure.
  static_cast<void>(writeAll(STDERR_FILENO, octets));
}

} // namespace pavo::io
