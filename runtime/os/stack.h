// A stack of the runtime's own, far larger than the one that a process starts with, and the faults
// that tell when it is spent.
#pragma once

#include <cstddef>

namespace pavo::os {

// It grows from `high` down to `low`.
struct Stack {
  char* low = nullptr;
  char* high = nullptr;
};

// Calls `body` on a new stack, whose pages cost nothing until they are touched. Gives false, and
// calls nothing, if there is no room for so large a one. It can succeed only once a process.
[[nodiscard]] bool runOnNewStack(std::size_t megabytes, void (*body)(Stack));

struct Fault {
  const void* address; // null if the fault was only sent, as by `kill`
  bool isStackOverflow;
};

// From within `body`: has `onFault` called, on a small stack of its own, at any access to memory
// that is not there. If that returns, the fault is left to whoever handled faults before.
void catchFaults(void (*onFault)(const Fault&));

} // namespace pavo::os
