// The one way that C++ calls a function value.
#pragma once

#include "runtime/value/function.h"

#include <span>

namespace pavo {

extern "C" {
// The argument buffer: those that do not fit in registers, each at its own index. It only grows.
extern Value* pavo_arguments;

// Calls `closure` with the first `count` values of that buffer. Generated with each program.
[[gnu::weak]] void pavo_call_compiled(Value* result, const Closure* closure, Word count);
}

// Makes the argument buffer hold at least `count` values. If it moves, it loses its contents.
void reserveArguments(Word count);

// Once they have been read: if they lie in the buffer, it no longer keeps them alive.
inline void releaseArguments(std::span<const Value> arguments) {
  if (arguments.data() == pavo_arguments) {
    for (Value& argument : std::span(pavo_arguments, arguments.size())) {
      argument.payload = 0;
    }
  }
}

// Gives the result, or a thrown value; also throws if `callee` is no function.
Value call(Value callee, std::span<const Value> arguments);

// For a native function to return: has its caller make the call, in constant stack. `callee` must
// be a function. The result has the kind TailCall, the closure as its payload and the number of
// arguments as its count; the arguments wait in the argument buffer.
Value tailCall(Value callee, std::span<const Value> arguments);
// The same request, for a builtin whose frames have held the arguments: `serve` wipes those first.
Value withWipe(Value request);

// Makes the call that `result` asks for, if it does, and any that follow. Gives the last result.
Value serve(Value result);

} // namespace pavo
