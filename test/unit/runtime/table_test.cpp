// Holds every builtin to what the table says of it, since the compiler optimises on that word.
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/control/call.h"
#include "runtime/control/errors.h"
#include "runtime/value/name.h"
#include "test/unit/runtime/support.h"

#include <random>
#include <ranges>
#include <set>

namespace pavo {
namespace {

// Anew each time, and owned where that is possible.
Value anyValue(std::mt19937& random) {
  static constexpr const char* kAtoms[] = {"nil",
                                           "true",
                                           "0",
                                           "1",
                                           "2",
                                           "-1",
                                           "300",
                                           "9223372036854775807",
                                           "-9223372036854775808",
                                           "0.0",
                                           "-2.5",
                                           "1.7e308",
                                           ":k",
                                           "x",
                                           "'é'",
                                           "[]",
                                           "@{}",
                                           "{}",
                                           "\"\""};
  const Value items[] = {Value::integer(1), text::makeString("b"), Value::integer(2), parse("[3]")};
  switch (random() % 20) {
  case 0:
    return seq::fromItems(Kind::Array, items);
  case 1:
    return seq::fromItems(Kind::Application, items);
  case 2:
    return sorted::makeSet(items);
  case 3:
    return sorted::makeMap(items);
  case 4:
    return text::makeString("abc");
  case 5:
    return text::makeBytes("a\xff");
  case 6:
    return builtinValue(builtin(BuiltinId::Not));
  default:
    return parse(kAtoms[random() % std::size(kAtoms)]);
  }
}

Value fitting(const Parameter& parameter, std::mt19937& random) {
  while (true) {
    const Value value =
        parameter.kinds == Kind::Cell ? invoke(BuiltinId::Cell, {Value::nil()}) : anyValue(random);
    const bool isInRange = parameter.range == Parameter::Range::Any ||
                           value.payload <= (parameter.range == Parameter::Range::Byte ? 255 : 300);
    if (parameter.kinds.has(value.kind()) && isInRange) {
      return value;
    }
  }
}

GcVector<Value> fittingArguments(const Builtin& builtin, Word count, std::mt19937& random) {
  GcVector<Value> arguments;
  for (Word i = 0; i < count; ++i) {
    arguments.push_back(fitting(builtin.parameter(i), random));
  }
  return arguments;
}

TEST(Table, ParsesSignatures) {
  const Builtin& update = builtin(BuiltinId::BytesUpdate);
  EXPECT_EQ(update.name, "bytes-update");
  EXPECT_EQ(update.fewestArguments, 3U);
  EXPECT_TRUE(update.hasDefault(4));
  EXPECT_EQ(update.parameter(0).use, Parameter::Use::Update);
  EXPECT_EQ(update.parameter(1).use, Parameter::Use::Borrow);
  EXPECT_EQ(update.parameter(2).range, Parameter::Range::Byte);
  EXPECT_EQ(builtin(BuiltinId::Divide).fewestArguments, 2U);
  EXPECT_EQ(builtin(BuiltinId::Divide).mostArguments, Builtin::kVariadic);
  EXPECT_EQ(builtin(BuiltinId::ReadLine).result, KindSet(Kind::String, Kind::Nil));
}

TEST(Table, OrdersFunctionValuesByName) {
  std::set<std::string_view> names;
  for (const Builtin& each : allBuiltins()) {
    EXPECT_TRUE(names.insert(each.name).second) << each.name;
  }
  for (const Builtin& each : allBuiltins()) {
    const Value value = builtinValue(each);
    EXPECT_EQ(value.serial(), Word(std::distance(names.begin(), names.find(each.name))));
    EXPECT_EQ(asBuiltin(value), &each);
  }
  EXPECT_EQ(asBuiltin(Value::integer(0)), nullptr);
}

// `eval` and `expand` come with the frontend.
bool isLinked(const Builtin& builtin) {
  return builtin.function != nullptr;
}

TEST(Table, EveryBuiltinChecksItsCountAndThenItsTypesInOrder) {
  std::mt19937 random(1);
  for (const Builtin& each : allBuiltins() | std::views::filter(isLinked)) {
    SCOPED_TRACE(each.name);
    for (Word count = 0; count < 6; ++count) {
      if (!each.accepts(count)) {
        const Word nearest = std::clamp(count, each.fewestArguments, each.mostArguments);
        EXPECT_EQ(show(call(builtinValue(each), GcVector<Value>(count))),
                  show(errors::numArgs(nearest, count)));
      }
    }
    for (Word i = 0; i < each.parameters.size(); ++i) {
      const KindSet kinds = each.parameter(i).kinds;
      if (kinds != KindSet::any() && (i == 0 || kinds != KindSet::numbers())) {
        const Value misfit = Value::nil();
        GcVector<Value> arguments = fittingArguments(each, i, random);
        arguments.resize(each.parameters.size(), misfit);
        EXPECT_EQ(show(call(builtinValue(each), arguments)),
                  show(errors::type(kinds.first(), misfit)));
      }
    }
  }
}

void checkOneCall(const Builtin& builtin, std::mt19937& random) {
  const Word count = std::clamp<Word>(random() % 5, builtin.fewestArguments, builtin.mostArguments);
  GcVector<Value> arguments = fittingArguments(builtin, count, random);
  if (builtin.hasDefault(count)) {
    arguments.back() = "default"_kw;
  }
  std::vector<std::string> before;
  std::ranges::transform(arguments, std::back_inserter(before), show);

  const Value result = call(builtinValue(builtin), arguments);
  const bool hasFailed = result.isThrown() || show(result) == ":default";
  EXPECT_TRUE(hasFailed || builtin.result.has(result.kind())) << show(result);
  EXPECT_TRUE(!result.isThrown() || builtin.has(Builtin::Throws)) << show(result);
  for (Word i = 0; i < count; ++i) {
    if (hasFailed || builtin.parameter(i).use == Parameter::Use::Borrow) {
      EXPECT_EQ(show(arguments[i]), before[i]);
    }
  }
  // Whoever lent a sequence may now write to it.
  const std::string shown = show(result);
  for (Word i = 0; i < count; ++i) {
    const Value lent = arguments[i];
    if (builtin.parameter(i).use == Parameter::Use::Borrow && lent.isSequence() &&
        countOf(lent) > 1) {
      seq::update(lent, 0, seq::get(lent, 1));
    }
  }
  EXPECT_EQ(show(result), shown);
}

TEST(Table, EveryBuiltinKeepsToItsResultTraitsAndUses) {
  std::mt19937 random(2);
  for (const Builtin& each : allBuiltins() | std::views::filter(isLinked)) {
    SCOPED_TRACE(each.name);
    for (int i = 0; i < 200 && !each.has(Builtin::Effect) && !each.result.empty(); ++i) {
      checkOneCall(each, random);
    }
  }
}

} // namespace
} // namespace pavo
