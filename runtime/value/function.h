// Functions, and the one way that C++ calls them, whether they are compiled, builtin or evaluated.
#pragma once

#include "runtime/value/value.h"

#include <span>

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

// The adaptor from compiled callers to native functions; null where there is no compiled code.
const void* nativeEntry();

// Builtins have the serial numbers below this, in the order of their names.
inline constexpr Word kFirstSerial = 1024;

// A new function value, later in the order than every other.
Value makeFunction(const Closure* closure);

// Makes the argument buffer hold at least `count` values. If it moves, it loses its contents.
void reserveArguments(Word count);

// Gives the result, or a thrown value; also throws if `callee` is no function.
Value call(Value callee, std::span<const Value> arguments);

// For a native function to return: has its caller make the call, in constant stack. `callee` must
// be a function. The result has the kind TailCall, the closure as its payload and the number of
// arguments as its count; the arguments wait in the argument buffer.
Value tailCall(Value callee, std::span<const Value> arguments);

} // namespace pavo
