#include "driver/repl/watchdog.h"

#include "frontend/eval/eval.h"
#include "runtime/system/start.h"

namespace pavo::repl {
namespace {

// What happens between two steps, such as the expansion of a form for `eval`, needs stack too.
constexpr std::size_t kSparePartOfStack = 4;

} // namespace

// It has the builtin's serial number, so the two are equal, and sort alike.
struct Watchdog::StandIn : NativeClosure {
  Watchdog* watchdog;
  const Builtin* builtin;

  static Value enter(const Value* arguments, Word count, const NativeClosure* self) {
    const auto& standIn = static_cast<const StandIn&>(*self);
    return standIn.watchdog->callBuiltin(*standIn.builtin, {arguments, count});
  }
};

Watchdog::Watchdog(const std::atomic<bool>& isInterrupted)
    : isInterrupted_(isInterrupted), stackFloor_(stackLeft() / kSparePartOfStack) {}

bool Watchdog::step() {
  if (isInterrupted_.load(std::memory_order_relaxed)) {
    halt_ = Halt::Interrupted;
  } else if (stackLeft() < stackFloor_) {
    halt_ = Halt::StackOverflow;
  }
  return !hasFailed();
}

bool Watchdog::replaces(const Builtin& builtin) const {
  return builtin.id == BuiltinId::Diverge || builtin.id == BuiltinId::Eval;
}

Value Watchdog::valueOf(const Builtin& builtin) {
  const NativeClosure closure{{nativeEntry(), builtin.fewestArguments}, StandIn::enter};
  return Value::object(builtinValue(builtin).tag, gcNew<StandIn>(closure, this, &builtin));
}

Value Watchdog::callBuiltin(const Builtin& builtin, std::span<const Value> arguments) {
  if (builtin.accepts(arguments.size())) {
    if (builtin.id == BuiltinId::Diverge) {
      halt_ = Halt::Diverged;
      divergence_ = arguments[0].shared();
      return Value::nil().thrown();
    }
    const Value bindings = arguments.size() > 1 ? arguments[1] : Value::empty(Kind::Map);
    if (bindings.is(Kind::Map)) {
      return eval::evalAsGuest(arguments[0], bindings, this);
    }
  }
  // The builtin itself says what is wrong with its arguments.
  return builtin.function(arguments.data(), arguments.size(), nullptr);
}

} // namespace pavo::repl
