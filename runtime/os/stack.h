// A stack of the runtime's own, far larger than the one that a process starts with, and the faults
// that tell when it is spent.
#pragma once

#include <cstddef>
#include <cstdint>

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

// The rest is for a runtime that is a *guest* in a C program, which has threads and handlers of its
// own, and enters the stack many times.

// As `runOnNewStack`, but it only gives the stack; or an empty one.
Stack mapStackForGuest(std::size_t megabytes);

// Calls `body(context)` on the stack whose high end is `top`. Makes no system call.
extern "C" std::uint64_t pavo_call_on_stack(const void* context, std::uint64_t (*body)(const void*),
                                            char* top);

// As `catchFaults`, but the earlier handler may mend a fault, and both then go on working. A thread
// needs a stack for the handlers before it can overflow; it keeps any that it has.
void catchFaultsAsGuest(void (*onFault)(const Fault&));
void giveThreadSignalStack();

} // namespace pavo::os
