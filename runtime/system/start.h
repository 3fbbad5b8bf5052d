// How a process that handles values starts, be it a compiled program or the compiler.
#pragma once

#include <cstddef>

namespace pavo {

// Runs `body` on a new stack with the collector started, flushes stdout, and gives the status that
// `body` gave. Overflowing that stack ends the process with a message. PAVO_STACK_MB overrides the
// size, and a limit on memory reduces it. Once a process; no value may be used after.
int runWithRuntime(std::size_t stackMegabytes, int (*body)(void*), void* context);

template <class Body>
int runWithRuntime(std::size_t stackMegabytes, Body body) {
  const auto run = [](void* context) -> int { return (*static_cast<Body*>(context))(); };
  return runWithRuntime(stackMegabytes, run, &body);
}

// The bytes of that stack not yet in use, for a recursion that would rather refuse than overflow.
// Outside `runWithRuntime`, the largest number.
std::size_t stackLeft();

// Reports that the stack is spent, and ends the process.
[[noreturn]] void stackOverflow();

} // namespace pavo
