// Source files as editors save them, and UTF-8 itself.
#include "runtime/syntax/decode.h"
#include "runtime/value/unicode.h"

#include <gtest/gtest.h>

namespace pavo::syntax {
namespace {

using namespace std::string_view_literals;

TEST(Decode, GivesOneTextForEveryWayToSaveIt) {
  for (const std::string_view file : {
           "a\n\n\U0001F980"sv,
           "\ufeffa\r\n\r\U0001F980"sv,
           "\xff\xfe\x61\0\r\0\n\0\n\0\x3e\xd8\x80\xdd"sv,
           "\xfe\xff\0\x61\0\r\0\r\xd8\x3e\xdd\x80"sv,
       }) {
    const DecodedSource source = decodeSource(file);
    EXPECT_EQ(source.text, "a\n\n\U0001F980");
    EXPECT_FALSE(source.problem);
  }
}

TEST(Decode, NamesTheFirstFaultAndItsPlace) {
  struct Case {
    std::string_view file;
    std::size_t offset;
    const char* said;
  };
  const Case cases[] = {
      {"a\r\ncaf\xe9 \xff", 5, "0xE9"},
      {"(f)\0"sv, 3, "NUL"},
      {"\xff\xfe\x61\0\x3e\xd8\x61\0"sv, 1, "U+D83E"},
      {"\xff\xfe\x61\0\x61"sv, 1, "middle of a character"},
      {"(\0f\0)\0"sv, 0, "UTF-16 without"},
      {"\xff\xfe\0\0"sv, 0, "UTF-32"},
      {"\177ELF\2\1\1\0\0\0"sv, 0, "binary"},
  };
  for (const Case& test : cases) {
    const DecodedSource source = decodeSource(test.file);
    const Problem& problem = source.problem.value();
    EXPECT_NE(problem.message.find(test.said), std::string::npos) << problem.message;
    EXPECT_EQ(problem.range.begin, test.offset);
    EXPECT_TRUE(isUtf8(source.text));
  }
}

TEST(Unicode, DecodesExactlyTheScalars) {
  for (char32_t c = 0; c <= kMaxScalar + 1; ++c) {
    const Encoded encoded(c);
    const Decoded decoded = decodeChar(encoded.view());
    ASSERT_EQ(decoded.isValid, isScalar(c));
    ASSERT_EQ(decoded.scalar, isScalar(c) ? c : kReplacement);
  }
  for (const char* bad : {"\xc0\xaf", "\xe0\x9f\xbf", "\xf0\x8f\xbf\xbf", "12345678\xe2\x82"}) {
    EXPECT_FALSE(isUtf8(bad));
  }
}

} // namespace
} // namespace pavo::syntax
