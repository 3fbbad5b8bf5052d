// The calls that are under way in a `-g` build, for the report at an abrupt end. Compiled functions
// link their own frames, which works alike on every target, whatever LLVM has inlined, and in a
// signal handler. A tail call unlinks its frame first, so it still takes constant stack.
#pragma once

#include <cstdint>

namespace pavo {

struct CallFrame {
  const CallFrame* caller;
  const char* place; // `NAME at FILE:LINE:COL`; equal texts are one object
};

extern "C" {
// Where the value in flight was thrown, in any build. Calls of unknown functions, and of builtins
// that report their place, set it beforehand.
extern std::uint32_t pavo_site;

// The innermost frame. Always null without `-g`.
extern const CallFrame* pavo_call_stack;

// A throw travels by returning, so its frames are gone by the time that it turns out to be
// uncaught. These keep a copy of each as the throw leaves it, at a constant cost.
void pavo_throw_leaves(const CallFrame* frame);
void pavo_throw_is_caught();
void pavo_throw_resumes(); // no handler has matched
}

// Both write to stderr, innermost call first, and allocate nothing.
void printCallStack();
void printCallStackOfThrow();

} // namespace pavo
