// How a process that handles values starts, be it a compiled program or the compiler.
#pragma once

#include "runtime/os/stack.h"

#include <cstddef>

namespace pavo {

// Runs `body` on a new stack with the collector started, flushes stdout, and gives the status that
// `body` gave. Overflowing that stack ends the process with a message. PAVO_STACK_MB overrides the
// size, and a limit on memory reduces it. Once a process.
int runWithRuntime(std::size_t stackMegabytes, int (*body)(void*), void* context);

template <class Body>
int runWithRuntime(std::size_t stackMegabytes, Body body) {
  const auto run = [](void* context) -> int { return (*static_cast<Body*>(context))(); };
  return runWithRuntime(stackMegabytes, run, &body);
}

// For a library in a C program: starts the runtime, and calls `body` on its stack. It leaves the
// process's signals alone, apart from faults. The stack is then there for later calls.
void startRuntimeAsGuest(std::size_t stackMegabytes, void (*body)());

// Empty until the runtime has started.
const os::Stack& runtimeStack();
// Whether `runWithRuntime` is under way.
bool isProgramRunning();

// The bytes of that stack not yet in use, for a recursion that would rather refuse than overflow.
// Outside `runWithRuntime`, the largest number.
std::size_t stackLeft();

// Reports that the stack is spent, and ends the process.
[[noreturn]] void stackOverflow();

} // namespace pavo
