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
  if (result.isThrown() && !builtin.has(Builtin::Calls)) {
    const std::optional<Value> tag = sorted::find(result.caught(), "tag"_kw);
    EXPECT_TRUE(tag && errors::isOwnTag(*tag)) << show(result);
  }
  for (Word i = 0; i < count; ++i) {
    if (hasFailed || builtin.parameter(i).use == Parameter::Use::Borrow) {
      EXPECT_EQ(show(arguments[i]), before[i]);
    }
  }
  // Whoever lent a sequence may now write to it, unless an error has quoted it.
  const std::string shown = show(result);
  for (Word i = 0; i < count; ++i) {
    const Value lent = arguments[i];
    const Parameter& parameter = builtin.parameter(i);
    if (parameter.use == Parameter::Use::Borrow && !(parameter.isQuoted && result.isThrown()) &&
        lent.isSequence() && countOf(lent) > 1) {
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

// The arguments of a call without a default. They are shared, so no call changes them.
struct Sample {
  const Builtin& builtin;
  GcVector<Value> arguments;

  Value container() const { return arguments[0]; }
  Value key() const { return arguments[1]; }
  Value result() const { return resultWith(container()); }
  Value resultWith(Value container) const {
    GcVector<Value> changed = arguments;
    changed[0] = container;
    return call(builtinValue(builtin), changed);
  }
};

template <class Column, class Check>
void forEachSample(Column Facts::* column, Column value, Check check) {
  std::mt19937 random(3);
  for (const Builtin& each : allBuiltins()) {
    SCOPED_TRACE(each.name);
    for (int i = 0; i < 300 && each.*column == value; ++i) {
      Sample sample{each, fittingArguments(each, each.fewestArguments, random)};
      for (Value& argument : sample.arguments) {
        argument = argument.shared();
      }
      SCOPED_TRACE(show(seq::fromItems(Kind::Array, sample.arguments)));
      check(sample);
    }
  }
}

// The keys of a collection whose slots can hold any value.
GcVector<Value> slotsOf(Value container) {
  GcVector<Value> keys;
  if (container.is(Kind::Map)) {
    for (Value key = invoke(BuiltinId::MapMinKey, {container}); !key.isThrown();
         key = invoke(BuiltinId::MapFindGreater, {container, key})) {
      keys.push_back(key);
    }
  } else if (container.is(Kind::Array) || container.is(Kind::Application)) {
    for (Int index = 0; index < countOf(container); ++index) {
      keys.push_back(Value::integer(index));
    }
  }
  return keys;
}

Value itemAt(Value container, Value key) {
  return container.is(Kind::Map) ? invoke(BuiltinId::MapGet, {container, key})
                                 : seq::get(container, key.asInt());
}

Value spoil(Value container, Value key) {
  return container.is(Kind::Map) ? invoke(BuiltinId::MapInsert, {container, key, "spoilt"_kw})
                                 : seq::update(container, key.asInt(), "spoilt"_kw);
}

bool isKeyOf(const Sample& sample, Value key) {
  return show(key) == show(sample.key());
}

TEST(Table, SlotsAndRehearsalsNameTheirOperands) {
  for (const Builtin& each : allBuiltins()) {
    SCOPED_TRACE(each.name);
    if (each.slot != Slot::ReadsAll) {
      EXPECT_EQ(each.parameter(0).role, Parameter::Role::Container);
    }
    if (each.rehearsal != Rehearsal::Impossible) {
      EXPECT_EQ(each.parameter(0).use, Parameter::Use::Update);
    }
    if (each.slot == Slot::Reads || each.slot == Slot::Replaces || each.slot == Slot::Removes ||
        each.slot == Slot::RemovesBelow || each.rehearsal == Rehearsal::HasIndex ||
        each.rehearsal == Rehearsal::HasPlace) {
      EXPECT_EQ(each.parameter(1).role, Parameter::Role::Key);
    }
  }
}

TEST(Table, ABuiltinThatIgnoresSlotsDependsOnNone) {
  forEachSample(&Facts::slot, Slot::Ignores, [](const Sample& sample) {
    for (const Value key : slotsOf(sample.container())) {
      EXPECT_EQ(show(sample.resultWith(spoil(sample.container(), key))), show(sample.result()));
    }
  });
}

TEST(Table, ABuiltinThatReadsASlotGivesItsItemAndDependsOnNoOther) {
  forEachSample(&Facts::slot, Slot::Reads, [](const Sample& sample) {
    for (const Value key : slotsOf(sample.container())) {
      EXPECT_EQ(show(sample.resultWith(spoil(sample.container(), key))),
                isKeyOf(sample, key) ? ":spoilt" : show(sample.result()));
    }
  });
}

TEST(Table, ABuiltinThatReplacesOrRemovesASlotDropsItsItem) {
  for (const Slot slot : {Slot::Replaces, Slot::Removes}) {
    forEachSample(&Facts::slot, slot, [&](const Sample& sample) {
      const Value result = sample.result();
      for (const Value key : slotsOf(sample.container())) {
        if (isKeyOf(sample, key) || result.isThrown()) {
          EXPECT_EQ(show(sample.resultWith(spoil(sample.container(), key))), show(result));
        } else if (slot == Slot::Replaces) {
          EXPECT_EQ(show(itemAt(result, key)), show(itemAt(sample.container(), key)));
        }
      }
    });
  }
}

TEST(Table, ABuiltinThatRemovesAnEndDropsItsItems) {
  const auto expect = [](Slot slot, bool (*isDropped)(const Sample&, Int index)) {
    forEachSample(&Facts::slot, slot, [&](const Sample& sample) {
      for (const Value key : slotsOf(sample.container())) {
        if (isDropped(sample, key.asInt())) {
          EXPECT_EQ(show(sample.resultWith(spoil(sample.container(), key))), show(sample.result()));
        }
      }
    });
  };
  expect(Slot::RemovesFirst, [](const Sample&, Int index) { return index == 0; });
  expect(Slot::RemovesLast,
         [](const Sample& sample, Int index) { return index == countOf(sample.container()) - 1; });
  expect(Slot::RemovesBelow,
         [](const Sample& sample, Int index) { return index < sample.key().asInt(); });
}

TEST(Table, AnUpdateThrowsJustIfItsRehearsalSaysSo) {
  const auto expect = [](Rehearsal rehearsal, bool (*succeeds)(const Sample&, Word count)) {
    forEachSample(&Facts::rehearsal, rehearsal, [&](const Sample& sample) {
      EXPECT_NE(sample.result().isThrown(), succeeds(sample, countOf(sample.container())));
    });
  };
  expect(Rehearsal::Nothing, [](const Sample&, Word) { return true; });
  expect(Rehearsal::HasRoom, [](const Sample&, Word) { return true; });
  expect(Rehearsal::HasItem, [](const Sample&, Word count) { return count > 0; });
  expect(Rehearsal::HasIndex,
         [](const Sample& sample, Word count) { return sample.key().payload < count; });
  expect(Rehearsal::HasPlace,
         [](const Sample& sample, Word count) { return sample.key().payload <= count; });
}

} // namespace
} // namespace pavo
