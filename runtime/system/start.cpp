// Sizes the stack, and on it starts the collector and the handlers of faults and signals.
#include "runtime/system/start.h"

#include "runtime/collections/poison.h"
#include "runtime/memory/collector.h"
#include "runtime/os/environment.h"
#include "runtime/os/memory.h"
#include "runtime/os/stack.h"
#include "runtime/os/termination.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <limits>
#include <new>
#include <optional>

namespace pavo {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20;

// What `runWithRuntime` hands to the new stack, and gets back.
struct Launch {
  os::Stack stack;
  int (*body)(void*) = nullptr;
  void* context = nullptr;
  int status = 0;
  bool isRunning = false;
};

constinit Launch launch;

// An environment variable that holds a count. Its 32 bits leave room to scale it to megabytes.
std::optional<std::size_t> setting(const char* name, std::uint32_t least) {
  const std::string_view text = os::environmentVariable(name).value_or("");
  if (text.empty()) {
    return std::nullopt;
  }
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end() || number < least) {
    io::printError(name);
    io::printError(least == 0 ? " must be a whole number" : " must be a positive whole number");
    io::printError(" below 2^32, but it is `");
    io::printError(text);
    io::printError("`\n");
    exitProgram(kUsageStatus);
  }
  return number;
}

// Where memory is limited, most of it is left to the heap.
std::size_t affordableStack(std::size_t megabytes) {
  return std::clamp<std::size_t>(os::mappableBytes() / kMegabyte / 4, 1, megabytes);
}

void endIfFaultIsOurs(const os::Fault& fault) {
  if (fault.isStackOverflow) {
    stackOverflow();
  }
  if (reinterpret_cast<Word>(fault.address) - kPoison.payload < kPoisonedBytes) {
    fatal(kPoisonReport);
  }
}

void onFault(const os::Fault& fault) {
  endIfFaultIsOurs(fault);
  io::salvageOutput();
}

void startCollectorOnStack() {
  startCollector({.stackBottom = launch.stack.high,
                  .maxHeapBytes = setting("PAVO_HEAP_MB", 1).value_or(0) * kMegabyte,
                  .stressInterval = setting("PAVO_GC_STRESS", 0).value_or(0),
                  .onExhaustion = outOfMemory});
  if (setting("PAVO_GC_STATS", 0).value_or(0) != 0) {
    reportStatisticsAtEnd();
  }
}

void runOnStack(os::Stack stack) {
  launch.stack = stack;
  startCollectorOnStack();
  os::catchFaults(onFault); // after the collector, which may probe memory under its own handler
  launch.isRunning = true;
  launch.status = launch.body(launch.context);
  finishProgram();
  launch.isRunning = false;
}

// Tries smaller and smaller stacks.
template <class Attempt>
void withLargestStack(std::size_t stackMegabytes, Attempt attempt) {
  const std::size_t wanted = setting("PAVO_STACK_MB", 1).value_or(stackMegabytes);
  for (std::size_t megabytes = affordableStack(wanted); megabytes > 0; megabytes /= 2) {
    if (attempt(megabytes)) {
      return;
    }
  }
  outOfMemory();
}

} // namespace

int runWithRuntime(std::size_t stackMegabytes, int (*body)(void*), void* context) {
  std::set_new_handler(outOfMemory);
  os::catchTermination(io::salvageOutput);
  launch.body = body;
  launch.context = context;
  withLargestStack(stackMegabytes,
                   [](std::size_t megabytes) { return os::runOnNewStack(megabytes, runOnStack); });
  return launch.status;
}

void startRuntimeAsGuest(std::size_t stackMegabytes, void (*body)()) {
  withLargestStack(stackMegabytes, [](std::size_t megabytes) {
    launch.stack = os::mapStackForGuest(megabytes);
    return launch.stack.high != nullptr;
  });
  const auto start = [](const void* context) -> std::uint64_t {
    startCollectorOnStack();
    os::catchFaultsAsGuest(endIfFaultIsOurs);
    (*static_cast<void (*const*)()>(context))();
    return 0;
  };
  os::pavo_call_on_stack(&body, start, launch.stack.high);
}

const os::Stack& runtimeStack() {
  return launch.stack;
}

bool isProgramRunning() {
  return launch.isRunning;
}

void stackOverflow() {
  fatal("stack overflow");
}

std::size_t stackLeft() {
  const char* here = static_cast<const char*>(__builtin_frame_address(0));
  const bool isOnStack = here >= launch.stack.low && here < launch.stack.high;
  return isOnStack ? here - launch.stack.low : std::numeric_limits<std::size_t>::max();
}

} // namespace pavo
