// Origins, octets, literals as compiled code makes them, and counts near the limit.
#include "test/unit/collections/support.h"

#include <limits>

namespace pavo::test {
namespace {

TEST(Origin, StaysWithAFormUntilItChanges) {
  const Value item = withOrigin(Value::integer(1), 5);
  const Value form = withOrigin(array({item, Value::integer(2)}), 6);
  EXPECT_EQ(originOf(form), 6U);
  EXPECT_EQ(originOf(seq::get(form, 0)), 5U);
  EXPECT_EQ(originOf(seq::pushBack(form, item)), 0U);
  EXPECT_EQ(originOf(seq::get(seq::pushBack(array({Value::integer(0)}), item), 1)), 5U);
  EXPECT_EQ(originOf(sorted::keyAt(sorted::insert(Value::empty(Kind::Set), item), 0)), 5U);
}

TEST(Origin, AnEmptyCollectionCanHaveOne) {
  const Value form = withOrigin(Value::empty(Kind::Map), 3);
  EXPECT_EQ(originOf(form), 3U);
  EXPECT_FALSE(sorted::contains(form, Value::integer(0)));
  EXPECT_EQ(sorted::insert(form, keyword("a")).layout(), Layout::Keywords);
  EXPECT_EQ(text::charAtOffset(withOrigin(Value::empty(Kind::String), 3), 0), 0);
}

TEST(Text, OffsetsInsideACharHaveNoIndex) {
  const Value string = text::makeString("a\u20acb");
  EXPECT_EQ(text::charAtOffset(string, 1), 1);
  EXPECT_EQ(text::charAtOffset(string, 2), std::nullopt);
  EXPECT_EQ(text::charAtOffset(string, 5), 3);
  EXPECT_EQ(text::offsetOfChar(string, 3), 5);
}

TEST(Text, AsciiStaysInLongRuns) {
  const std::string utf8 = std::string(5000, 'a') + "\u00e9" + std::string(5000, 'b');
  const Value string = text::makeString(utf8);
  std::string joined;
  int runs = 0;
  for (; joined.size() < utf8.size(); ++runs) {
    joined += text::runAt(string, std::ssize(joined));
  }
  EXPECT_EQ(joined, utf8);
  EXPECT_EQ(runs, 3);
}

TEST(Text, ACursorGoesBackwards) {
  std::u32string chars;
  for (int i = 0; i < 500; ++i) {
    chars += U"a\u00e9\u20ac\U0001f600"[i * i % 7 % 4];
  }
  Cursor cursor(text::makeString(toUtf8(chars)));
  for (Int i = std::ssize(chars); i-- > 0;) {
    ASSERT_EQ(cursor.item(i).asChar(), chars[i]);
  }
}

TEST(Text, TheCountOfOctetsSaturates) {
  Value string = text::makeString("\U0001f600");
  for (int i = 0; i < 62; ++i) {
    share(string);
    string = seq::concat(string, string);
  }
  string = seq::update(string, 0, Value::character('a'));
  EXPECT_EQ(countOf(string), Int{1} << 62);
  EXPECT_EQ(text::octetCount(string), std::numeric_limits<Int>::max());
  EXPECT_EQ(text::octetCount(seq::slice(string, 0, 1000)), 3997);
}

TEST(Sequence, OnlyTheRootHasToChangeKind) {
  const Value items = seq::insert(seq::repeat(500, Value::nil()).shared(), 250, Value::nil());
  const Value form = seq::withKind(items, Kind::Application);
  EXPECT_EQ(form.payload, items.payload);
  EXPECT_TRUE(seq::slice(form, 1, 3).is(Kind::Application));
}

TEST(Sequence, ALiteralOfIntsIsPackedAsItGrows) {
  const Word tag = tags::flat(Kind::Array, Layout::Values, 1) | tags::kOwned;
  const Value grown =
      seq::pushBack(Value::object(tag, gcNew<Value>(Value::integer(1))), Value::integer(2));
  EXPECT_EQ(grown.layout(), Layout::Ints);
  EXPECT_TRUE(equal(grown, array({Value::integer(1), Value::integer(2)})));
}

TEST(Sorted, FindsCoordinatesWhateverTheirLayout) {
  const auto point = [](Int n, bool packed) {
    const Value x = withOrigin(Value::integer(n / 10 - 9), packed ? 0 : 1);
    const Value xy = array({x, Value::integer(n % 10 / 2 - 2)});
    return n % 2 == 0 ? xy : seq::pushBack(xy, Value::integer(n));
  };
  Value set = Value::empty(Kind::Set);
  for (Int i = 0; i < 300; ++i) {
    set = sorted::insert(set, point(i * 7 % 300, i % 3 == 0));
  }
  for (Int i = 0; i < 300; ++i) {
    ASSERT_EQ(sorted::rank(set, point(i, i % 5 < 2)), i);
    ASSERT_TRUE(sorted::contains(set, point(i, i % 7 < 3)));
  }
}

} // namespace
} // namespace pavo::test
