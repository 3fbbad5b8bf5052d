// Abbreviations and hashes of random values, against `compare`.
#include "runtime/collections/key_hash.h"
#include "runtime/value/identity.h"
#include "test/unit/collections/support.h"

namespace pavo::test {
namespace {

// Values are drawn from few enough that they often tie, or differ only at their ends.
class Values {
public:
  // The last two types come too late for their serial numbers to fit an abbreviation.
  explicit Values(unsigned seed) : chance_(seed) {
    for (const OpaqueType*& type : types_) {
      pavo_next_serial += &type == &types_[2] ? 1 << 16 : 0;
      type = makeOpaqueType(keyword("type").as<const Name>());
    }
  }

  Value any(int depth) {
    const Value value = withoutOrigin(depth);
    return chance_.oneIn(20) ? withOrigin(value, 1) : value;
  }

private:
  Value withoutOrigin(int depth) {
    switch (chance_.below(depth > 0 ? 15 : 8)) {
    case 0:
      return chance_.oneIn(3) ? Value::nil() : Value::boolean(chance_.oneIn(2));
    case 1:
      return Value::real(static_cast<double>(number()) / 4);
    case 2:
      return chance_.oneIn(2) ? text::makeBytes(word()) : text::makeString(word());
    case 3:
      return chance_.oneIn(2) ? keyword("k" + word()) : Value::character(chance_.below(3) << 9);
    case 8:
      return sorted::makeSet(items(depth));
    case 9:
      return seq::fromItems(Kind::Application, items(depth));
    case 10:
    case 11:
    case 12:
    case 13:
      return seq::fromItems(Kind::Array, items(depth));
    case 14:
      return makeOpaque(types_[chance_.pick(std::size(types_))], any(depth - 1));
    default:
      return Value::integer(number());
    }
  }

  // Next to a power of two, where the forms of ints change.
  Int number() {
    const Word power = Word{1} << chance_.below(chance_.oneIn(3) ? 64 : 5);
    return static_cast<Int>((chance_.oneIn(3) ? -power : power) + chance_.below(3) - 1);
  }

  std::string word() {
    const std::string pieces[] = {"a", "aaa", std::string(1, '\0'), "\u00e9"};
    std::string result;
    for (Int left = chance_.below(6); left > 0; --left) {
      result += pieces[chance_.below(4)];
    }
    return result;
  }

  GcVector<Value> items(int depth) {
    GcVector<Value> result;
    const bool areSmall = chance_.oneIn(2);
    for (Int left = chance_.below(areSmall ? 10 : 4); left > 0; --left) {
      result.push_back(areSmall && !chance_.oneIn(6) ? Value::integer(0) : any(depth - 1));
    }
    return result;
  }

  Chance chance_;
  const OpaqueType* types_[4] = {};
};

TEST(Abbreviation, KeepsTheOrderOfValues) {
  Values values(GTEST_FLAG_GET(random_seed));
  GcVector<Value> drawn(20'000);
  std::ranges::generate(drawn, [&] { return values.any(3); });
  std::ranges::sort(drawn, [](Value a, Value b) { return compare(a, b) < 0; });
  for (std::size_t i = 1; i < drawn.size(); ++i) {
    const sorted::Key low = sorted::Key::of(drawn[i - 1]);
    const sorted::Key high = sorted::Key::of(drawn[i]);
    ASSERT_EQ(high.abbreviation, abbreviation::of(high.value).word);
    if (equal(low.value, high.value)) {
      ASSERT_EQ(low.abbreviation, high.abbreviation);
      ASSERT_EQ(sorted::hashOfContent(low.value), sorted::hashOfContent(high.value));
    } else {
      ASSERT_LT(low.abbreviation, high.abbreviation + (high.isExact() ? 0 : 1));
    }
    if (high.layout == sorted::kAbbreviated) {
      ASSERT_TRUE(equal(abbreviation::expand(high.abbreviation), high.value));
    }
  }
}

TEST(Abbreviation, OfAPairNearZeroIsThatOfAnyArray) {
  using abbreviation::kNear;
  for (Int first = -kNear - 2; first < kNear + 2; ++first) {
    for (const Int second :
         {-kNear - 1, -kNear, Int{-17}, Int{-1}, Int{0}, Int{16}, kNear, first}) {
      const bool areNear = std::min(first, second) >= -kNear && std::max(first, second) < kNear;
      const Word general =
          abbreviation::of(array({Value::integer(first), Value::integer(second)})).word;
      ASSERT_EQ(abbreviation::ofNearPair(first, second), areNear ? general : 0);
    }
  }
}

TEST(Abbreviation, IsNeverExactWhereThatSeemsPlain) {
  Values values(GTEST_FLAG_GET(random_seed));
  for (int round = 0; round < 20'000; ++round) {
    const Value value = values.any(2);
    ASSERT_FALSE(sorted::isPlainlyInexact(value) && sorted::Key::of(value).isExact());
  }
}

TEST(Abbreviation, IsAllThatALeafHoldsOfASmallKey) {
  const auto layoutFor = [](Value key) { return sorted::makeSet({&key, 1}).layout(); };
  const Value large = Value::integer((1 << 24) - 1);
  const Value small = Value::integer(-4000);
  for (const Value key : {array({}), array({large, large}), array({small, array({small, small})}),
                          text::makeString("seven\u00e9"), Value::character('c')}) {
    EXPECT_EQ(layoutFor(key), sorted::kAbbreviated);
  }
  for (const Value key : {array({large, large, small}), array({withOrigin(small, 1)}),
                          array({Value::nil()}), text::makeString("eight ch")}) {
    EXPECT_EQ(layoutFor(key), Layout::Values);
  }
}

TEST(KeyHash, IsTheSameForAFlatStringAndATree) {
  const Value half = text::makeString(std::string(700, 'a') + "b").shared();
  const Value tree = seq::concat(seq::insert(half, 3, Value::character(U'\u00e9')), half);
  ASSERT_TRUE(tree.isTree());
  EXPECT_EQ(sorted::hashOfContent(tree),
            sorted::hashOfContent(text::makeString(text::toStdString(tree))));
}

} // namespace
} // namespace pavo::test
