// The writer: floats, limits and depth.
#include "test/unit/runtime/support.h"

#include <cmath>
#include <random>

namespace pavo::syntax {
namespace {

TEST(Writer, SwitchesToAnExponentWhereEcmaScriptDoes) {
  const std::pair<double, const char*> cases[] = {
      {0.0, "0.0"},          {-12.5, "-12.5"},
      {1200.0, "1200.0"},    {1.25e20, "125000000000000000000.0"},
      {1.25e21, "1.25e+21"}, {1.25e-6, "0.00000125"},
      {-1e-7, "-1.0e-7"},    {1e23, "1.0e+23"},
  };
  for (const auto& [x, expected] : cases) {
    EXPECT_EQ(repr(Value::real(x)), expected);
  }
}

TEST(Writer, FloatsReadBackExactly) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 20'000; ++i) {
    // The shift makes some of them subnormal.
    if (const auto x = std::bit_cast<double>(random() >> i % 16); std::isfinite(x)) {
      ASSERT_EQ(parse(repr(Value::real(x))).asFloat(), x);
    }
  }
}

TEST(Writer, CutsAtALimitBetweenChars) {
  EXPECT_EQ(repr(parse("[1 2]"), 5), "[1 2]");
  EXPECT_EQ(repr(parse("[1 2]"), 4), "[1 2...");
  EXPECT_EQ(repr(parse("\"ééé\""), 4), "\"é...");
  const Value vast = invoke(BuiltinId::ArrRepeat, {Value::integer(Int{1} << 62), Value::nil()});
  EXPECT_EQ(repr(vast, 8), "[nil nil...");
}

TEST(Writer, TakesAMillionLevels) {
  std::string text;
  for (int i = 0; i < 250'000; ++i) {
    text += "[(@{{1 ";
  }
  text += "2";
  for (int i = 0; i < 250'000; ++i) {
    text += "}})]";
  }
  EXPECT_TRUE(repr(parse(text)) == text);
}

} // namespace
} // namespace pavo::syntax
