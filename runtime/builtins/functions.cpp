// The builtins that call a function, or ask about one.
#include "runtime/builtins/define.h"
#include "runtime/collections/cursor.h"
#include "runtime/collections/leaf.h"
#include "runtime/control/call.h"
#include "runtime/system/ending.h"

namespace pavo::builtins {
namespace {

enum class Direction : bool { Forwards, Backwards };

template <Direction Way>
Value iterate(Value collection, Value function) {
  const Int count = countOf(collection);
  const bool isMap = collection.is(Kind::Map);
  Cursor cursor(collection.shared());
  for (Int step = 0; step < count; ++step) {
    const Int position = Way == Direction::Forwards ? step : count - 1 - step;
    const Value entry[] = {cursor.item(position), isMap ? cursor.value(position) : Value::nil()};
    const Value result = call(function, {entry, isMap ? 2U : 1U});
    if (result.isThrown()) {
      return result;
    }
    if (result.isTruthy()) {
      break;
    }
  }
  return Value::nil();
}

Value apply(Value function, Value array) {
  const Word count = countOf(array);
  if (count > tags::kMaxFlatCount) {
    outOfMemory();
  }
  reserveArguments(count);
  Cursor cursor(array);
  for (Word i = 0; i < count; ++i) {
    const auto index = static_cast<Int>(i);
    pavo_arguments[i] =
        array.isTree() ? cursor.item(index) : leaf::get(array, index, Access::Share);
  }
  return withWipe(tailCall(function, {pavo_arguments, count}));
}

} // namespace

#define PAVO_DEFINE_ITERATION(Id)                                                                  \
  PAVO_DEFINE(Id##Iter, iterate<Direction::Forwards>);                                             \
  PAVO_DEFINE(Id##IterBack, iterate<Direction::Backwards>)

PAVO_DEFINE_ITERATION(Arr);
PAVO_DEFINE_ITERATION(App);
PAVO_DEFINE_ITERATION(Str);
PAVO_DEFINE_ITERATION(Bytes);
PAVO_DEFINE_ITERATION(Set);
PAVO_DEFINE_ITERATION(Map);

PAVO_DEFINE(FunApply, apply);
PAVO_DEFINE(FunArity, [](Value function) { return function.as<Closure>()->arity; });

} // namespace pavo::builtins
