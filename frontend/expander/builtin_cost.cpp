#include "frontend/expander/builtin_cost.h"

#include "frontend/expander/forms.h"
#include "frontend/expander/limits.h"
#include "runtime/collections/cursor.h"

#include <algorithm>

namespace pavo::expander {
namespace {

// Making one collection from another copies a path of nodes, which is longer in a large one.
Int stepsToUpdate(std::span<const Value> arguments) {
  const bool hasSource = !arguments.empty() && arguments[0].isCollection();
  const Word count = hasSource ? countOf(arguments[0]) : 0;
  return 8 + 4 * static_cast<Int>(std::bit_width(count));
}

// The steps that a walk over all of `value` takes, or something above `limit`.
Int weigh(Value value, Int limit) {
  Int steps = 0;
  GcVector<Value> pending;
  while (true) {
    if (isCompound(value)) {
      steps += (1 + countOf(value)) * limits::kStepsPerAtom;
      if (steps > limit) {
        return steps;
      }
      std::ranges::copy_if(itemsOf(value), std::back_inserter(pending), &Value::isCollection);
    } else if (value.isCollection()) {
      steps += countOf(value) / 2;
    }
    if (pending.empty()) {
      return steps;
    }
    value = pending.back();
    pending.pop_back();
  }
}

// A comparison ends with the smaller value, which is found by doubling a bound.
Int weighSmaller(Value left, Value right, Int limit) {
  if (left.kind() != right.kind()) {
    return 0;
  }
  for (Int bound = 256;; bound *= 2) {
    const Int steps = std::min(weigh(left, bound), weigh(right, bound));
    if (steps <= bound || bound > limit) {
      return steps;
    }
  }
}

} // namespace

Int stepsFor(const Builtin& builtin, std::span<const Value> arguments, Int available) {
  Int steps = 1 + std::ssize(arguments) / 4;
  if (builtin.result.overlaps(KindSet::collections()) && builtin.result != KindSet::any()) {
    steps += stepsToUpdate(arguments);
  }
  if (!builtin.accepts(arguments.size())) {
    return steps;
  }
  switch (builtin.id) {
  case BuiltinId::Str:
  case BuiltinId::Repr:
  case BuiltinId::Write:
  case BuiltinId::Read:
    for (const Value argument : arguments) {
      steps += steps <= available ? weigh(argument, available) : 0;
    }
    return steps;
  case BuiltinId::ArrRepeat:
    return steps + (arguments[0].is(Kind::Int)
                        ? 4 * std::clamp<Int>(arguments[0].asInt(), 0, limits::kMacroHeapBytes)
                        : 0);
  default:
    const bool compares =
        arguments.size() > 1 && arguments[0].isCollection() && builtin.group == "order";
    return steps + (compares ? weighSmaller(arguments[0], arguments[1], available) : 0);
  }
}

} // namespace pavo::expander
