// Long runs of searches and edits, during which a map gets a hash index and has to keep it true.
#include "runtime/collections/sorted_shortcuts.h"
#include "test/unit/collections/support.h"

#include <map>
#include <string>

namespace pavo::test {
namespace {

// Keys that differ only in their length, their kind, or octets that a digest might leave out.
Value keyNumbered(Int number) {
  const Int rest = number / 4;
  if (number % 4 == 0) {
    const GcVector<Value> items(rest % 5, Value::integer(0));
    return seq::insert(seq::fromItems(Kind::Array, items), rest % 5, Value::integer(rest / 5));
  }
  const std::string padding(rest % 24, '\0');
  const std::string digits = std::to_string(rest / 24);
  if (number % 4 == 1) {
    return text::makeString(digits + padding);
  }
  return text::makeString(number % 4 == 2 ? padding + "é" + digits : "-" + padding + digits + "-");
}

void expectFound(Value map, const std::map<Int, Int>& model, Int number) {
  const std::optional<Value> found = sorted::find(map, keyNumbered(number));
  ASSERT_EQ(found.has_value(), model.contains(number)) << number;
  ASSERT_EQ(sorted::contains(map, keyNumbered(number)), model.contains(number)) << number;
  if (found) {
    ASSERT_EQ(found->asInt(), model.at(number)) << number;
  }
}

TEST(SortedIndex, StaysTrueThroughEditsAndSharing) {
  constexpr Int kKeys = limits::unlessTiny(3000, 200);
  constexpr Int kPhase = 12 * kKeys;
  Chance chance(GTEST_FLAG_GET(random_seed));
  Value map = Value::empty(Kind::Map);
  Value old = map;
  std::map<Int, Int> model;
  std::map<Int, Int> oldModel;
  Int indexedSteps = 0;
  for (Int step = 0; step < 6 * kPhase && !HasFailure(); ++step) {
    const Int number = chance.below(kKeys);
    const bool isShrinking = step / kPhase % 2 == 1;
    expectFound(map, model, number);
    expectFound(old, oldModel, number);
    if (chance.oneIn(isShrinking ? 30 : 3)) {
      map = sorted::insert(map, keyNumbered(number), Value::integer(model[number] = step));
    } else if (chance.oneIn(isShrinking ? 4 : 30)) {
      map = sorted::remove(map, keyNumbered(number));
      model.erase(number);
    } else if (chance.oneIn(kPhase / 2)) {
      old = share(map);
      oldModel = model;
    }
    indexedSteps += sorted::shortcuts::hasIndex(map) ? 1 : 0;
  }
  checkInvariants(map);
  EXPECT_GT(indexedSteps, kPhase);
}

Value numberedMap(Int count) {
  Value map = Value::empty(Kind::Map);
  for (Int number = 0; number < count; ++number) {
    map = sorted::insert(map, keyNumbered(number), Value::nil());
  }
  return map;
}

TEST(SortedIndex, IsPaidForByTheSearchesOfItsOwnTree) {
  constexpr Int kKeys = limits::unlessTiny(1000, 50);
  const Int price = kKeys * limits::kSearchesPerIndexed;
  const Value busy = numberedMap(kKeys);
  const Value idle = numberedMap(kKeys);
  for (Int search = 1; search < price; ++search) {
    sorted::find(busy, keyNumbered(1));
  }
  sorted::find(idle, keyNumbered(1));
  EXPECT_EQ(sorted::shortcuts::hasIndex(idle), price == 0);
  EXPECT_FALSE(sorted::shortcuts::hasIndex(busy));
  sorted::find(busy, keyNumbered(1));
  EXPECT_TRUE(sorted::shortcuts::hasIndex(busy));
}

} // namespace
} // namespace pavo::test
