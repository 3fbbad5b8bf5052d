// Calls into Pavo from outside: from a C program that has a Pavo library in it, or from an exit
// handler. The runtime has one heap and one stack, so threads take turns, and whichever has the
// turn moves onto that stack. The collector thus never needs to know of threads.
#pragma once

#include "runtime/abi/state.h"

#include <string>

namespace pavo::foreign {

extern "C" {
// A library has this in place of a `main`.
[[gnu::weak]] extern const ProgramImage pavo_library_image;
}

// Whether the caller is on the runtime's stack.
bool hasTurn();

// Waits for the turn, and runs a library's toplevel if this is the first.
Word takeTurn(Word (*body)(const void*), const void* context);

// The report of the throw in flight, without its last line end.
std::string describeThrow(Value thrown);

// The report of what a library's toplevel has thrown, or null.
const char* failureOfToplevel();

// A copy that lasts until this thread's next one for the same purpose, or until the thread ends.
enum class ThreadText : bool { Result, Error };
const char* keepForThread(ThreadText purpose, const char* text);

} // namespace pavo::foreign
