// One static buffer over `write`: no locks, no allocation, and safe to flush in a signal handler.
#include "runtime/system/output.h"

#include "runtime/os/descriptor.h"
#include "runtime/os/termination.h"
#include "runtime/system/ending.h"

#include <algorithm>
#include <atomic>
#include <optional>

namespace pavo::io {
namespace {

struct Output {
  std::size_t size = 0;
  std::optional<bool> isTerminal;
  bool isMidLine = false;
  const Outlet* outlet = nullptr;
  char pending[std::size_t{1} << 16] = {};
};

constinit Output output;

// A signal in the middle could not tell how much is left to write.
os::Status tryToWrite(std::string_view octets) {
  const os::TerminationDelay delay;
  output.size = 0;
  output.isMidLine = octets.back() != '\n';
  return os::writeAll(os::kStdout, octets);
}

os::Status tryToDivert(std::string_view octets) {
  const os::TerminationDelay delay;
  output.isMidLine = octets.back() != '\n';
  return output.outlet->write(octets);
}

void endIfFailed(os::Status status) {
  if (status == EPIPE) {
    os::dieOfBrokenPipe();
  }
  if (status != 0) {
    reportLostOutput("stdout", status);
    exitProgram(kFailureStatus);
  }
}

void writeOut(std::string_view octets) {
  endIfFailed(octets.empty() ? 0 : tryToWrite(octets));
}

} // namespace

constinit StreamHooks streamHooks;

void print(std::string_view octets) {
  if (output.outlet != nullptr) [[unlikely]] {
    return endIfFailed(octets.empty() ? 0 : tryToDivert(octets));
  }
  if (octets.size() > sizeof output.pending - output.size) [[unlikely]] {
    flush();
    if (octets.size() > sizeof output.pending) {
      writeOut(octets);
      return;
    }
  }
  std::ranges::copy(octets, output.pending + output.size);
  std::atomic_signal_fence(std::memory_order_release); // a handler sees only what is copied
  output.size += octets.size();

  if (!output.isTerminal) [[unlikely]] {
    output.isTerminal = os::isTerminal(os::kStdout);
  }
  if (*output.isTerminal && octets.find('\n') != std::string_view::npos) {
    flush();
  }
}

void flush() {
  writeOut({output.pending, output.size});
  if (output.outlet != nullptr) {
    endIfFailed(output.outlet->flush());
  }
}

void divertOutput(const Outlet& outlet) {
  writeOut({output.pending, output.size});
  output.outlet = &outlet;
}

bool isMidLine() {
  return output.isMidLine;
}

void printError(std::string_view octets) {
  flush();
  // There is nowhere left to report a failure.
  static_cast<void>(os::writeAll(os::kStderr, octets));
}

void reportLostOutput(std::string_view name, os::Status status) {
  printError("cannot write to ");
  printError(name);
  printError(": ");
  printError(os::describe(status));
  printError("\n");
}

void flushEverything() {
  flush();
  streamHooks.flush();
}

void finishOutput() {
  flush();
  streamHooks.finish();
  if (output.outlet != nullptr) {
    output.outlet->finish();
  }
}

// Files come first, as stdout may have stalled.
void salvageOutput() {
  streamHooks.salvage();
  if (output.size > 0) {
    static_cast<void>(tryToWrite({output.pending, output.size}));
  }
  if (output.outlet != nullptr) {
    output.outlet->finish();
  }
}

} // namespace pavo::io
