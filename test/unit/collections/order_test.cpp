// The total order, and what it must survive: deep nesting and sequences made huge by sharing.
#include "test/unit/collections/support.h"

#include "runtime/value/identity.h"

#include <limits>

namespace pavo::test {
namespace {

Value integer(Int n) {
  return Value::integer(n);
}

Value set(std::initializer_list<Value> elements) {
  return sorted::makeSet({elements.begin(), elements.size()});
}

Value map(std::initializer_list<Value> keysAndValues) {
  return sorted::makeMap({keysAndValues.begin(), keysAndValues.size()});
}

Value withSerial(Kind kind, Word serial) {
  return {tags::shape(kind) | serial << tags::kSerialShift, 0};
}

GcVector<Value> ascendingValues() {
  GcVector<Value> values{Value::nil(), Value::boolean(false), Value::boolean(true)};
  const auto add = [&](std::initializer_list<Value> more) { values.insert(values.end(), more); };
  add({integer(std::numeric_limits<Int>::min()), integer(-1), integer(7)});
  add({Value::real(-2.5), Value::real(-1), Value::real(0), Value::real(1e300)});
  add({keyword("a"), keyword("abcdefgh"), keyword("abcdefghi"), keyword("b"), identifier("a")});
  add({{tags::shape(Kind::Symbol), 1}, {tags::shape(Kind::Symbol), 2}});
  add({Value::character('a'), Value::character(0x1f600)});
  using namespace std::string_view_literals;
  for (const std::string_view string :
       {""sv, "\0"sv, "a"sv, "a\0"sv, "ab"sv, "abc"sv, "abcd"sv, "abcde"sv, "abcdefgh"sv,
        "abcdefgh\0"sv, "abcdefghij"sv, "abcdefgi"sv, "b"sv, "\u00e9"sv, "\U0001f600"sv}) {
    values.push_back(text::makeString(string));
  }
  add({text::makeBytes(""), text::makeBytes("\x7f"), text::makeBytes("\x80")});
  add({array({}), array({Value::boolean(true)}), array({integer(1)}),
       array({integer(1), Value::nil()}), array({integer(1), integer(-5)}), array({integer(2)}),
       array({Value::real(-1)}), array({array({})}), Value::empty(Kind::Application)});
  add({set({}), set({integer(1)}), set({integer(3), integer(1)}), set({integer(2)})});
  add({map({}), map({integer(1), integer(1), integer(9), integer(0)}),
       map({integer(1), integer(2)}), map({keyword("a"), Value::nil()})});
  add({withSerial(Kind::Function, 1), withSerial(Kind::Function, 2), withSerial(Kind::Cell, 1),
       withSerial(Kind::Opaque, 1)});
  return values;
}

TEST(Order, FollowsKindsAndThenContents) {
  const GcVector<Value> values = ascendingValues();
  const GcVector<Value> twins = ascendingValues();
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < values.size(); ++j) {
      for (const Value other : {twins[j], withOrigin(twins[j].shared(), 99)}) {
        const int order = compare(values[i], other);
        ASSERT_EQ(order <=> 0, i <=> j) << i << " against " << j;
        ASSERT_EQ(equal(values[i], other), i == j) << i << " against " << j;
      }
    }
  }
}

TEST(Order, IgnoresWhereLeavesOfTextEnd) {
  Chance chance(1);
  const auto piecewise = [&](std::u32string_view chars) {
    Value string = Value::empty(Kind::String);
    while (!chars.empty()) {
      const std::u32string_view piece = chars.substr(0, 1 + chance.pick(200));
      string = seq::concat(string, text::makeString(toUtf8(piece)));
      chars.remove_prefix(piece.size());
    }
    return string;
  };
  for (int round = 0; round < 200; ++round) {
    std::u32string left(1 + chance.pick(1500), U'a');
    for (int i = 0; i < round % 20; ++i) {
      left[chance.pick(left.size())] = U'\u20ac';
    }
    std::u32string right = left;
    right[chance.pick(right.size())] = U"a\u00e9\U0001f600"[chance.pick(3)];
    ASSERT_EQ(compare(piecewise(left), piecewise(right)) <=> 0, left <=> right);
  }
}

TEST(Order, ComparesOpaquesOfAValueTypeByTypeAndThenContent) {
  const OpaqueType* first = makeOpaqueType(intern("z"));
  const OpaqueType* second = makeOpaqueType(intern("a"));
  const Value one = makeOpaque(first, array({integer(1)}));
  EXPECT_TRUE(equal(one, makeOpaque(first, array({integer(1)}))));
  EXPECT_LT(compare(one, makeOpaque(first, array({integer(2)}))), 0);
  EXPECT_LT(compare(one, makeOpaque(second, Value::nil())), 0);
  EXPECT_GT(compare(one, makeOpaque(makeOpaqueType(nullptr), Value::nil())), 0);
}

Value nested(Int depth, Int core) {
  Value value = integer(core);
  for (Int i = 0; i < depth; ++i) {
    value = i % 2 == 0 ? array({value, integer(i)}) : map({keyword("inner"), value});
  }
  return value;
}

TEST(Order, TakesDataNestedAMillionDeep) {
  const Value one = nested(1'000'000, 1);
  EXPECT_LT(compare(one, nested(1'000'000, 2)), 0);
  EXPECT_TRUE(equal(one, nested(1'000'000, 1)));
}

TEST(Order, SkipsWhatHugeSequencesShare) {
  constexpr Int kMost = std::numeric_limits<Int>::max();
  const Value huge = seq::repeat(kMost, integer(1)).shared();
  EXPECT_EQ(countOf(huge), kMost);
  EXPECT_TRUE(equal(huge, huge));
  EXPECT_LT(compare(huge, seq::update(huge, kMost - 5, integer(2))), 0);
  EXPECT_GT(compare(huge, seq::popBack(huge)), 0);
  EXPECT_TRUE(equal(huge, seq::update(huge, kMost / 2, integer(1))));
}

TEST(Order, AbbreviatedKeysCompareAsTheyWouldInFull) {
  const auto pair = [](Int x, Int y) { return array({Value::integer(x), Value::integer(y)}); };
  const Value low = map({pair(-1, 5), Value::integer(9), pair(2, 0), Value::integer(1)});
  const Value high = map({pair(-1, 5), Value::integer(9), pair(2, 300), Value::integer(0)});
  const Value inFull =
      map({withOrigin(pair(-1, 5), 1), Value::integer(9), pair(2, 0), Value::integer(1)});
  EXPECT_LT(compare(low, high), 0);
  EXPECT_GT(compare(high, inFull), 0);
  EXPECT_TRUE(equal(low, inFull));
}

} // namespace
} // namespace pavo::test
