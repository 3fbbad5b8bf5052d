// Long runs of searches and edits, during which a map gets a hash index and has to keep it true.
#include "runtime/collections/sorted_shortcuts.h"
#include "test/unit/collections/support.h"

#include <map>
#include <string>

namespace pavo::test {
namespace {

using KeyMaker = Value (*)(Int number);

// Keys that differ only in their length, their kind, or octets that an abbreviation leaves out.
Value mixedKey(Int number) {
  const Int rest = number / 4;
  if (number % 4 == 0) {
    const GcVector<Value> items(rest % 9, Value::integer(0));
    return seq::insert(seq::fromItems(Kind::Array, items), rest % 9, Value::integer(rest / 9));
  }
  const std::string padding(rest % 24, '\0');
  const std::string digits = std::to_string(rest / 24);
  if (number % 4 == 1) {
    return text::makeString(digits + padding);
  }
  return text::makeString(number % 4 == 2 ? padding + "é" + digits : "-" + padding + digits + "-");
}

// Every third is too large for its abbreviation to be exact.
Value intKey(Int number) {
  return Value::integer(number % 3 == 0 ? number - (Int{1} << 62) : number);
}

Value pairKey(Int number) {
  return array({Value::integer(number / 50 - 9), Value::integer(number % 50)});
}

// All have one abbreviation. Many differ only in their length, or not before their third word.
Value pathKey(Int number) {
  const std::string padding(number % 12, '\0');
  const std::string digits = std::to_string(number / 36);
  const std::string ends[] = {digits + padding, "-" + padding + digits, digits + padding + "é"};
  return text::makeString("/items/" + ends[number / 12 % 3]);
}

// All have one abbreviation and one hash.
Value collidingKey(Int number) {
  return text::makeString(std::string(300, 'x') + std::to_string(10'000 + number));
}

sorted::Index* indexOf(Value map) {
  return map.isTree() ? sorted::shortcuts::indexOf(map) : nullptr;
}

class SortedIndexModel : public testing::TestWithParam<KeyMaker> {
protected:
  static void expectFound(Value map, const std::map<Int, Int>& model, Int number) {
    const Value key = GetParam()(number);
    const std::optional<Value> found = sorted::find(map, key);
    ASSERT_EQ(found.has_value(), model.contains(number)) << number;
    ASSERT_EQ(sorted::contains(map, withOrigin(key, 1)), model.contains(number)) << number;
    if (found) {
      ASSERT_EQ(found->asInt(), model.at(number)) << number;
    }
  }
};

TEST_P(SortedIndexModel, StaysTrueThroughEditsAndSharing) {
  constexpr Int kKeys = limits::unlessTiny(3000, 200);
  constexpr Int kPhase = limits::unlessTiny(8, 20) * kKeys;
  Chance chance(GTEST_FLAG_GET(random_seed));
  Value map = Value::empty(Kind::Map);
  Value old = map;
  std::map<Int, Int> model;
  std::map<Int, Int> oldModel;
  Int indexedSteps = 0;
  for (Int step = 0; step < 4 * kPhase && !HasFailure(); ++step) {
    const Int number = chance.below(kKeys);
    const bool isShrinking = step / kPhase % 2 == 1;
    expectFound(map, model, chance.oneIn(4) ? chance.below(kKeys) : number);
    expectFound(old, oldModel, number);
    if (chance.oneIn(isShrinking ? 30 : 3)) {
      map = sorted::insert(map, GetParam()(number), Value::integer(model[number] = step));
    } else if (chance.oneIn(isShrinking ? 3 : 30)) {
      map = sorted::remove(map, GetParam()(number));
      model.erase(number);
    } else if (chance.oneIn(kPhase / 2)) {
      old = share(map);
      oldModel = model;
    }
    indexedSteps += indexOf(map) != nullptr ? 1 : 0;
    if (chance.oneIn(limits::unlessTiny(1000, 10))) {
      checkInvariants(map);
    }
  }
  EXPECT_GT(indexedSteps, kPhase);
}

INSTANTIATE_TEST_SUITE_P(, SortedIndexModel,
                         testing::Values(mixedKey, intKey, pairKey, pathKey, collidingKey));

constexpr Int kKeys = limits::unlessTiny(1000, 50);

Value numberedMap(KeyMaker keyFor) {
  Value map = Value::empty(Kind::Map);
  for (Int number = 0; number < kKeys; ++number) {
    map = sorted::insert(map, keyFor(number), Value::nil());
  }
  return map;
}

TEST(SortedIndex, IsPaidForByTheSearchesOfItsOwnTree) {
  const Int price = kKeys * limits::kSearchesPerIndexed;
  const Value busy = numberedMap(mixedKey);
  const Value idle = numberedMap(mixedKey);
  for (Int search = 1; search < price; ++search) {
    sorted::find(busy, mixedKey(search % 2)); // far apart, or the bookmark would answer
  }
  sorted::find(idle, mixedKey(1));
  EXPECT_EQ(indexOf(idle) != nullptr, price == 0);
  EXPECT_EQ(indexOf(busy), nullptr);
  sorted::find(busy, mixedKey(0));
  EXPECT_NE(indexOf(busy), nullptr);
}

TEST(SortedIndex, CostsMoreWhereASearchIsQuick) {
  constexpr Int kCount = limits::kSortedLeaf * limits::kSortedFanOut / 2;
  Value map = Value::empty(Kind::Map);
  for (Int key = 0; key < kCount; ++key) {
    map = sorted::insert(map, Value::integer(key), Value::nil());
  }
  for (Int search = 1; search < kCount * limits::kQuickSearchesPerIndexed; ++search) {
    sorted::find(map, Value::integer(search % 2 * kCount / 2 + 2));
  }
  EXPECT_EQ(indexOf(map), nullptr);
  sorted::find(map, Value::integer(2));
  EXPECT_NE(indexOf(map), nullptr);
}

TEST(SortedIndex, CostsLessWhereKeysTie) {
  const Value map = numberedMap(collidingKey);
  for (Int search = 0; search <= kKeys * limits::kSearchesPerIndexed / 2; ++search) {
    sorted::find(map, collidingKey(search % kKeys));
  }
  EXPECT_NE(indexOf(map), nullptr);
}

// A walk by short steps, which the bookmark follows, over keys that come and go.
TEST(Bookmark, FindsTheKeysBesideTheLast) {
  for (const KeyMaker keyFor : {Value::integer, pairKey}) {
    Chance chance(GTEST_FLAG_GET(random_seed));
    Value map = Value::empty(Kind::Map);
    std::map<Int, Int> model;
    Int warmSteps = 0;
    for (Int step = 0, number = 0; step < 30 * kKeys; ++step) {
      number = (number + chance.below(5) - 1 + kKeys) % kKeys;
      const std::optional<Value> found = sorted::find(map, keyFor(number));
      ASSERT_EQ(found ? found->asInt() : -1, model.contains(number) ? model[number] : -1);
      warmSteps += map.isTree() && sorted::shortcuts::notesOf(map).hasWarmBookmark() ? 1 : 0;
      if (chance.oneIn(5)) {
        map = sorted::insert(map, keyFor(number), Value::integer(model[number] = step));
      } else if (chance.oneIn(10)) {
        map = sorted::remove(chance.oneIn(9) ? share(map) : map, keyFor(number));
        model.erase(number);
      }
    }
    EXPECT_GT(warmSteps, 0);
  }
}

TEST(SortedIndex, AnswersMostHitsAndMisses) {
  for (const KeyMaker keyFor : {mixedKey, intKey, pairKey}) {
    const Value map = numberedMap(keyFor);
    for (Int search = 0; search < (6 + limits::kQuickSearchesPerIndexed) * kKeys; ++search) {
      sorted::find(map, keyFor(search % (2 * kKeys)));
    }
    Int answered = 0;
    for (Int number = 0; number < 2 * kKeys; ++number) {
      using enum sorted::Index::Answer;
      const sorted::Key key = sorted::Key::of(keyFor(number));
      sorted::Spot spot;
      answered += indexOf(map)->lookUp(key, hashOf(key), spot) == (number < kKeys ? Found : Absent);
    }
    EXPECT_GT(answered, 2 * kKeys * 8 / 10);
  }
}

} // namespace
} // namespace pavo::test
