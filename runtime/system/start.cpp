// Maps a large stack, whose pages cost nothing until they are touched, and switches to it. Below it
// lies a guard: a fault there is an overflow, and a fault anywhere else is left to whoever was
// handling faults before.
#include "runtime/system/start.h"

#include "runtime/collections/poison.h"
#include "runtime/memory/collector.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <new>
#include <optional>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <utility>

// AddressSanitizer defines these, and takes each switch of stacks for an error unless it is told.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void**, const void* low, std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void*, const void** low, std::size_t* size);
}
// NOLINTEND(readability-identifier-naming)

namespace pavo {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20;
constexpr std::size_t kSignalStackBytes = std::size_t{64} << 10;

// One mapping, from low to high: the signal handler's stack, the guard, the stack proper.
struct Stack {
  char* signalStack = nullptr;
  char* low = nullptr;
  char* high = nullptr;

  bool guards(const void* address) const {
    return address >= signalStack + kSignalStackBytes && address < low;
  }
};

// Neither `makecontext` nor a signal handler can be handed a pointer.
struct Launch {
  Stack stack;
  int (*body)(void*) = nullptr;
  void* context = nullptr;
  int status = 0;
  bool hasSwitched = false;
  struct sigaction earlierHandler{};
};

constinit Launch launch;

// An environment variable that holds a count. Its 32 bits leave room to scale it to megabytes.
std::optional<std::size_t> setting(const char* name, std::uint32_t least) {
  const char* variable = std::getenv(name);
  const std::string_view text = variable != nullptr ? variable : "";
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

Stack mapStack(std::size_t megabytes) {
  // Most of a limited address space is left to the heap.
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    megabytes = std::min(megabytes, std::max<std::size_t>(1, limit.rlim_cur / kMegabyte / 4));
  }
  for (; megabytes > 0; megabytes /= 2) {
    // Wide enough that no frame steps over it.
    const std::size_t guard = std::clamp<std::size_t>(megabytes / 16, 1, 16) * kMegabyte;
    const std::size_t total = kSignalStackBytes + guard + megabytes * kMegabyte;
    void* mapping = mmap(nullptr, total, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED) {
      continue;
    }
    char* base = static_cast<char*>(mapping);
    if (mprotect(base + kSignalStackBytes, guard, PROT_NONE) != 0) {
      break;
    }
    return {base, base + kSignalStackBytes + guard, base + total};
  }
  outOfMemory();
}

void onFault(int signal, siginfo_t* info, void*) {
  const bool wasSent = info->si_code <= 0;
  if (!wasSent && launch.stack.guards(info->si_addr)) {
    fatal("stack overflow");
  }
  if (!wasSent && reinterpret_cast<Word>(info->si_addr) - kPoison.payload < kPoisonedBytes) {
    fatal(kPoisonReport);
  }
  io::flush();
  // A real fault happens again when this returns.
  sigaction(signal, &launch.earlierHandler, nullptr);
  if (wasSent) {
    raise(signal);
  }
}

void catchOverflow() {
  stack_t signalStack{};
  signalStack.ss_sp = launch.stack.signalStack;
  signalStack.ss_size = kSignalStackBytes;
  sigaltstack(&signalStack, nullptr);

  struct sigaction action{};
  action.sa_sigaction = onFault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &launch.earlierHandler);
}

struct StackBounds {
  const void* low = nullptr;
  std::size_t size = 0;
};

void announceSwitch(StackBounds to) {
  if (__sanitizer_start_switch_fiber != nullptr) {
    __sanitizer_start_switch_fiber(nullptr, to.low, to.size);
  }
}

// Gives the stack that was left.
StackBounds confirmSwitch() {
  StackBounds from;
  if (__sanitizer_finish_switch_fiber != nullptr) {
    __sanitizer_finish_switch_fiber(nullptr, &from.low, &from.size);
  }
  return from;
}

void runOnNewStack() {
  const StackBounds original = confirmSwitch();
  startCollector({.stackBottom = launch.stack.high,
                  .maxHeapBytes = setting("PAVO_HEAP_MB", 1).value_or(0) * kMegabyte,
                  .stressInterval = setting("PAVO_GC_STRESS", 0).value_or(0),
                  .onExhaustion = outOfMemory});
  if (setting("PAVO_GC_STATS", 0).value_or(0) != 0) {
    reportStatisticsAtEnd();
  }
  catchOverflow(); // after the collector, which may probe memory under a handler of its own
  launch.status = launch.body(launch.context);
  finishProgram();
  announceSwitch(original);
}

} // namespace

int runWithRuntime(std::size_t stackMegabytes, int (*body)(void*), void* context) {
  std::set_new_handler(outOfMemory);
  std::signal(SIGXFSZ, SIG_IGN); // so that a file past its size limit is a failed write
  launch.stack = mapStack(setting("PAVO_STACK_MB", 1).value_or(stackMegabytes));
  launch.body = body;
  launch.context = context;

  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = launch.stack.low;
  callee.uc_stack.ss_size = launch.stack.high - launch.stack.low;
  callee.uc_link = &caller;
  makecontext(&callee, runOnNewStack, 0);
  // Not `swapcontext`, of which AddressSanitizer warns on stderr. This returns a second time.
  getcontext(&caller);
  if (!std::exchange(launch.hasSwitched, true)) {
    announceSwitch({callee.uc_stack.ss_sp, callee.uc_stack.ss_size});
    setcontext(&callee);
  }
  confirmSwitch();
  return launch.status;
}

std::size_t stackLeft() {
  const char* here = static_cast<const char*>(__builtin_frame_address(0));
  const bool isOnStack = here >= launch.stack.low && here < launch.stack.high;
  return isOnStack ? here - launch.stack.low : std::numeric_limits<std::size_t>::max();
}

} // namespace pavo
