// Calls from C++. A native function cannot make a tail call itself, so it returns a request for
// one, and `call` is the trampoline that serves it.
#include "runtime/control/call.h"

#include "runtime/control/errors.h"
#include "runtime/memory/heap.h"
#include "runtime/memory/stack_wipe.h"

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
  return serve(enter(callee.as<Closure>(), arguments));
}

Value serve(Value result) {
  constexpr Word kTurnsOfLongLoop = 256;
  for (Word turns = 1; result.is(Kind::TailCall); ++turns) {
    if (turns == kTurnsOfLongLoop) { // its first turns may have left words that no later one covers
      StackWiper().wipeIfDue();
    }
    if (result.room() != 0) {
      wipeForCollector();
    }
    const auto count = static_cast<Word>(result.flatCount());
    result = enter(result.as<Closure>(), {pavo_arguments, count});
    if (!result.is(Kind::TailCall)) { // a builtin leaves its arguments there
      releaseArguments({pavo_arguments, count});
    }
  }
  return result;
}

Value tailCall(Value callee, std::span<const Value> arguments) {
  storeArguments(arguments);
  return {tags::flat(Kind::TailCall, Layout::Values, arguments.size()), callee.payload};
}

Value withWipe(Value request) {
  return {request.tag | Word{1} << tags::kRoomShift, request.payload};
}

} // namespace pavo
