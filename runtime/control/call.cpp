// Calls from C++. A native function cannot make a tail call itself, so it returns a request for
// one, and `call` is the trampoline that serves it.
#include "runtime/control/call.h"

#include "runtime/control/errors.h"
#include "runtime/memory/heap.h"

#include <algorithm>

namespace pavo {

Value* pavo_arguments = nullptr;

namespace {

constinit Word argumentCapacity = 0;

// `arguments` may be a later part of the buffer itself.
void storeArguments(std::span<const Value> arguments) {
  reserveArguments(arguments.size());
  if (arguments.data() != pavo_arguments) {
    std::ranges::copy(arguments, pavo_arguments);
  }
}

Value enter(const Closure* closure, std::span<const Value> arguments) {
  if (closure->entry == nativeEntry()) {
    const auto* native = static_cast<const NativeClosure*>(closure);
    return native->function(arguments.data(), arguments.size(), native);
  }
  storeArguments(arguments);
  Value result;
  pavo_call_compiled(&result, closure, arguments.size());
  return result;
}

} // namespace

void reserveArguments(Word count) {
  if (count > argumentCapacity) [[unlikely]] {
    argumentCapacity = std::max(count, 2 * argumentCapacity);
    pavo_arguments = static_cast<Value*>(allocate(argumentCapacity * sizeof(Value)));
  }
}

Value call(Value callee, std::span<const Value> arguments) {
  if (!callee.is(Kind::Function)) {
    return errors::type(Kind::Function, callee);
  }
  Value result = enter(callee.as<Closure>(), arguments);
  while (result.is(Kind::TailCall)) {
    result = enter(result.as<Closure>(), {pavo_arguments, static_cast<Word>(result.flatCount())});
  }
  return result;
}

Value tailCall(Value callee, std::span<const Value> arguments) {
  storeArguments(arguments);
  return {tags::flat(Kind::TailCall, Layout::Values, arguments.size()), callee.payload};
}

} // namespace pavo
