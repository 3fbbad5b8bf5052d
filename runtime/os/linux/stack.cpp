// Maps the stack and switches to it. Below it lies a guard, and a fault there is an overflow.
#include "runtime/os/stack.h"

#include <algorithm>
#include <csignal>
#include <memory>
#include <new>
#include <sys/mman.h>
#include <ucontext.h>
#include <utility>

// AddressSanitizer defines these, and takes each switch of stacks for an error unless it is told.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void**, const void* low, std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void*, const void** low, std::size_t* size);
}
// NOLINTEND(readability-identifier-naming)

namespace pavo::os {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20;
constexpr std::size_t kSignalStackBytes = std::size_t{64} << 10;

// Neither `makecontext` nor a signal handler can be handed a pointer.
struct Launch {
  // One mapping, from low to high: the signal handlers' stack, the guard, the stack proper.
  char* signalStack = nullptr;
  char* guard = nullptr;
  Stack stack;

  void (*body)(Stack) = nullptr;
  bool hasSwitched = false;
  void (*onFault)(const Fault&) = nullptr;
  struct sigaction earlierHandler{};
};

constinit Launch launch;

bool mapStack(std::size_t megabytes) {
  // Wide enough that no frame steps over it.
  const std::size_t guardBytes = std::clamp<std::size_t>(megabytes / 16, 1, 16) * kMegabyte;
  const std::size_t total = kSignalStackBytes + guardBytes + megabytes * kMegabyte;
  void* mapping = mmap(nullptr, total, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (mapping == MAP_FAILED) {
    return false;
  }
  launch.signalStack = static_cast<char*>(mapping);
  launch.guard = launch.signalStack + kSignalStackBytes;
  launch.stack = {launch.guard + guardBytes, launch.signalStack + total};
  if (mprotect(launch.guard, guardBytes, PROT_NONE) != 0) {
    munmap(mapping, total);
    return false;
  }
  return true;
}

bool wasSent(const siginfo_t& info) {
  return info.si_code <= 0;
}

void reportFault(const siginfo_t& info) {
  const void* address = wasSent(info) ? nullptr : info.si_addr;
  launch.onFault({address, address >= launch.guard && address < launch.stack.low});
}

void onFaultSignal(int signal, siginfo_t* info, void*) {
  reportFault(*info);
  // A real fault happens again when this returns.
  sigaction(signal, &launch.earlierHandler, nullptr);
  if (wasSent(*info)) {
    raise(signal);
  }
}

void onFaultSignalAsGuest(int signal, siginfo_t* info, void* context) {
  const struct sigaction& earlier = launch.earlierHandler;
  if (earlier.sa_handler == SIG_DFL || earlier.sa_handler == SIG_IGN) {
    return onFaultSignal(signal, info, context);
  }
  reportFault(*info);
  if ((earlier.sa_flags & SA_SIGINFO) != 0) {
    earlier.sa_sigaction(signal, info, context);
  } else {
    earlier.sa_handler(signal);
  }
}

// For as long as its thread lives.
class SignalStack {
public:
  SignalStack() {
    stack_t present{};
    sigaltstack(nullptr, &present);
    if ((present.ss_flags & SS_DISABLE) != 0) {
      memory_.reset(new (std::nothrow) char[kBytes]);
    }
    if (memory_ != nullptr) {
      const stack_t own{.ss_sp = memory_.get(), .ss_flags = 0, .ss_size = kBytes};
      sigaltstack(&own, nullptr);
    }
  }

  ~SignalStack() {
    stack_t present{};
    sigaltstack(nullptr, &present);
    if (memory_ != nullptr && present.ss_sp == memory_.get()) {
      present.ss_flags = SS_DISABLE;
      // That fails if a handler has called `exit`, and is still running there.
      if (sigaltstack(&present, nullptr) != 0) {
        static_cast<void>(memory_.release());
      }
    }
  }

private:
  static constexpr std::size_t kBytes = 4 * kSignalStackBytes; // the host's handlers use it too

  std::unique_ptr<char[]> memory_;
};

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

void enterNewStack() {
  const StackBounds original = confirmSwitch();
  launch.body(launch.stack);
  announceSwitch(original);
}

} // namespace

bool runOnNewStack(std::size_t megabytes, void (*body)(Stack)) {
  if (!mapStack(megabytes)) {
    return false;
  }
  launch.body = body;

  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = launch.stack.low;
  callee.uc_stack.ss_size = launch.stack.high - launch.stack.low;
  callee.uc_link = &caller;
  makecontext(&callee, enterNewStack, 0);
  // Not `swapcontext`, of which AddressSanitizer warns on stderr. This returns a second time.
  getcontext(&caller);
  if (!std::exchange(launch.hasSwitched, true)) {
    announceSwitch({callee.uc_stack.ss_sp, callee.uc_stack.ss_size});
    setcontext(&callee);
  }
  confirmSwitch();
  return true;
}

void catchFaults(void (*onFault)(const Fault&)) {
  launch.onFault = onFault;

  stack_t signalStack{};
  signalStack.ss_sp = launch.signalStack;
  signalStack.ss_size = kSignalStackBytes;
  sigaltstack(&signalStack, nullptr);

  struct sigaction action{};
  action.sa_sigaction = onFaultSignal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &launch.earlierHandler);
}

Stack mapStackForGuest(std::size_t megabytes) {
  return mapStack(megabytes) ? launch.stack : Stack{};
}

void catchFaultsAsGuest(void (*onFault)(const Fault&)) {
  launch.onFault = onFault;
  sigaction(SIGSEGV, nullptr, &launch.earlierHandler);
  struct sigaction action = launch.earlierHandler;
  action.sa_sigaction = onFaultSignalAsGuest;
  action.sa_flags |= SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, nullptr);
}

void giveThreadSignalStack() {
  static thread_local const SignalStack stack;
}

} // namespace pavo::os
