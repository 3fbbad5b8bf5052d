#include "frontend/expander/builtin_cost.h"

#include "frontend/expander/forms.h"
#include "frontend/expander/limits.h"
#include "runtime/builtins/regex/regex.h"
#include "runtime/collections/cursor.h"
#include "runtime/value/identity.h"

#include <algorithm>
#include <array>

namespace pavo::expander {
namespace {

using Arguments = std::span<const Value>;

// An argument of a wrong type costs nothing, as the builtin throws at once.
Int itemsIn(Value argument) {
  return argument.isCollection() ? countOf(argument) : 0;
}

Int itemsAskedFor(Value argument) {
  return argument.is(Kind::Int) ? std::clamp<Int>(argument.asInt(), 0, limits::kMacroHeapBytes) : 0;
}

// Reading a collection follows a path of nodes, which is longer in a large one. Making another from
// it copies that path.
Int stepsForPath(const Builtin& builtin, Arguments arguments) {
  const Word count = arguments.empty() ? 0 : itemsIn(arguments[0]);
  const auto length = static_cast<Int>(std::bit_width(count));
  const bool builds =
      builtin.result.overlaps(KindSet::collections()) && builtin.result != KindSet::any();
  return builds ? 8 + 4 * length : length / 2;
}

// Whether comparing or writing `value` looks inside it.
bool hasParts(Value value) {
  return value.isCollection() || value.is(Kind::ValueOpaque);
}

// The steps that a walk over all of `values` takes, or something above `limit`.
Int weigh(Arguments values, Int limit) {
  Int steps = 0;
  GcVector<Value> pending;
  const auto schedule = [&](Arguments parts) {
    std::ranges::copy_if(parts, std::back_inserter(pending), hasParts);
  };
  schedule(values);
  while (!pending.empty() && steps <= limit) {
    const Value value = pending.back();
    pending.pop_back();
    if (value.is(Kind::ValueOpaque)) {
      steps += limits::kStepsPerAtom;
      schedule(std::array{contentOf(value)});
    } else if (!isCompound(value)) {
      steps += countOf(value) / limits::kCharsPerStep;
    } else if ((steps += (1 + countOf(value)) * limits::kStepsPerAtom) <= limit) {
      schedule(itemsOf(value));
    }
  }
  return steps;
}

// A comparison or a merge ends with the smaller value, which is found by doubling a bound.
Int weighSmaller(Value left, Value right, Int limit) {
  if (left.kind() != right.kind()) {
    return 0;
  }
  for (Int bound = 256;; bound *= 2) {
    const Int steps = std::min(weigh({&left, 1}, bound), weigh({&right, 1}, bound));
    if (steps <= bound || bound > limit) {
      return steps;
    }
  }
}

// A search pays for one walk over its key, which bounds each of the few comparisons that it makes.
Int weighKeys(const Builtin& builtin, Arguments arguments, Int limit) {
  Int steps = 0;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (builtin.parameter(index).role == Parameter::Role::Key) {
      steps += weigh(arguments.subspan(index, 1), limit);
    }
  }
  return steps;
}

// Each instruction of a pattern is compiled, and may run for each char of the text. Mostly only a
// few of them do.
Int weighMatching(Arguments arguments, Int limit) {
  constexpr Int kInstructionsPerStep = 64;
  const Int chars = weigh(arguments, limit);
  if (chars > limit) {
    return chars;
  }
  const Int instructions = regex::instructionsIn(arguments[0]);
  const Int mostChars = limits::kMacroHeapBytes; // no more can be searched, and this cannot wrap
  return chars + instructions + std::min(chars, mostChars) * instructions / kInstructionsPerStep;
}

// For the work that grows with the arguments, of which there is a number that `builtin` accepts.
Int stepsForContents(const Builtin& builtin, Arguments arguments, Int limit) {
  switch (builtin.cost) {
  case Cost::Path:
    break;
  case Cost::Everything:
  case Cost::Template:
  case Cost::Pieces:
    return weigh(arguments, limit);
  case Cost::Comparison:
    return arguments.size() == 2 ? weighSmaller(arguments[0], arguments[1], limit)
                                 : weigh(arguments.subspan(1), limit);
  case Cost::Search:
    return weighKeys(builtin, arguments, limit);
  case Cost::FirstCount:
    return itemsIn(arguments[0]) / limits::kCharsPerStep;
  case Cost::SecondCount:
  case Cost::Scan:
    return itemsIn(arguments[1]) / limits::kCharsPerStep;
  case Cost::Digits:
    return itemsAskedFor(arguments[1]) / limits::kCharsPerStep;
  case Cost::Items:
    return 4 * itemsAskedFor(arguments[0]);
  case Cost::Reserves:
    return itemsIn(arguments[0]) == 0 ? itemsAskedFor(arguments[2]) : 0;
  case Cost::Bindings:
    return arguments.size() > 1 ? limits::kStepsPerForm * itemsIn(arguments[1]) : 0;
  case Cost::Matching:
    return weighMatching(arguments, limit);
  }
  return 0;
}

} // namespace

Int stepsFor(const Builtin& builtin, Arguments arguments, Int available) {
  const Int steps = 1 + std::ssize(arguments) / 4 + stepsForPath(builtin, arguments);
  const bool runs = builtin.accepts(arguments.size());
  return steps + (runs ? stepsForContents(builtin, arguments, available) : 0);
}

Int stepsAfter(const Builtin& builtin, Arguments arguments, Value result) {
  if (result.isThrown()) {
    return limits::kStepsPerAtom;
  }
  if (builtin.cost == Cost::Template) {
    return countOf(result) / limits::kCharsPerStep;
  }
  if (builtin.cost == Cost::Pieces || builtin.cost == Cost::Matching) {
    return itemsIn(result) * limits::kStepsPerAtom;
  }
  if (builtin.cost != Cost::Scan) {
    return 0;
  }
  const Int end = result.is(Kind::Int) ? result.asInt() : countOf(arguments[0]);
  return std::max<Int>(end - arguments[2].asInt(), 0) / limits::kBytesPerStep;
}

} // namespace pavo::expander
