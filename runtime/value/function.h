// What a function value is, be it compiled, builtin or evaluated. control/call.h calls one.
#pragma once

#include "runtime/value/value.h"

namespace pavo {

// What a function value points at. A compiled closure's captures follow it.
struct Closure {
  const void* entry; // takes any arguments, in the convention of compiled code
  Word arity;        // the fewest arguments it takes
};

struct NativeClosure;

// Checks its own arity. `arguments` may be the shared argument buffer, so it must be read before
// any other function is called. May return `tailCall(...)`.
using NativeFunction = Value(const Value* arguments, Word count, const NativeClosure* self);

// A function written in C++; derive from it to capture. Its `entry` is `nativeEntry()`.
struct NativeClosure : Closure {
  NativeFunction* function;
};

// Generated with each program, and so absent from the compiler itself.
extern "C" [[gnu::weak]] void pavo_native_entry();

// The adaptor from compiled callers to native functions; null where there is no compiled code.
inline const void* nativeEntry() {
  return reinterpret_cast<const void*>(&pavo_native_entry);
}

// Builtins have the serial numbers below this, in the order of their names.
inline constexpr Word kFirstSerial = 1024;

// A new function value, later in the order than every other.
Value makeFunction(const Closure* closure);

} // namespace pavo
