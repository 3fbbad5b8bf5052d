// The lexer and the reader: what they accept, where they say it is, and what they say of the rest.
#include "runtime/collections/origin.h"
#include "runtime/collections/sequence.h"
#include "runtime/syntax/lexer.h"
#include "test/unit/runtime/support.h"

namespace pavo::syntax {
namespace {

struct Recording final : Listener {
  explicit Recording(std::string source, std::size_t maxNesting = kMaxSourceNesting)
      : text(std::move(source)) {
    forms = readAll(text, *this, maxNesting);
  }

  OriginId locate(Range range) override {
    origins.push_back(range);
    return static_cast<OriginId>(origins.size());
  }
  void error(Problem problem) override { errors.push_back(std::move(problem)); }
  void warning(Problem problem) override { warnings.push_back(std::move(problem)); }
  void comment(Range range) override { comments.push_back(at(range)); }

  std::string at(Range range) const { return text.substr(range.begin, range.end - range.begin); }
  std::string sourceOf(Value form) const { return at(origins.at(originOf(form) - 1)); }

  std::string text;
  GcVector<Value> forms;
  std::vector<Range> origins;
  std::vector<Problem> errors;
  std::vector<Problem> warnings;
  std::vector<std::string> comments;
};

TEST(Lexer, CutsAtBracketsQuotesAndComments) {
  Lexer lexer(R"(a"b\""@{$c,@~d}')'@@"e"@"@@ f#g)");
  std::string tokens;
  for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
    tokens.append(token.text).append(" ");
  }
  EXPECT_EQ(tokens, R"(a "b\"" @{ $ c @~ d } ')' @@"e"@"@@ f #g )");
}

TEST(Reader, ReadsEachKindOfForm) {
  const std::pair<const char*, const char*> cases[] = {
      {"[+12 -0xAb 0010 -0x8000000000000000]", "[12 -171 10 -9223372036854775808]"},
      {"[1E+2 -0.0 1e-999 0e999 1e-99999999999999999999]", "[100.0 0.0 0.0 0.0 0.0]"},
      {"9007199254740993.0", "9007199254740992.0"},
      {"[- +. .5 a\\b :1 :nil nil? true]", "[- +. .5 a\\b :1 :nil nil? true]"},
      {R"(['\{41}' '\\' '#' ' ' '€' '"'])", R"(['A' '\\' '#' ' ' '€' '"'])"},
      {R"([@""@ @"\"@ "\'\{00000a}"])", R"(["" "\\" "'\n"])"},
      {"@[1 # one\n 0x2]", "@[1 2]"},
      {"{:b 1, :a 2, :b 3}", "{:a 2 :b 3}"},
      {"$ `~@~@x", "(sf-quote (quasiquote (:unquote (:unquote-splice (:fresh-name x)))))"},
  };
  for (const auto& [text, expected] : cases) {
    EXPECT_EQ(repr(parse(text)), expected);
    EXPECT_EQ(repr(Recording(text).forms.at(0)), expected);
  }
}

TEST(Reader, ReportsOneErrorAtTheFault) {
  struct Case {
    std::string text;
    std::string marked;
    std::string said;
  };
  const std::string longName(256, 'n');
  const Case cases[] = {
      {"(f 1.)", "1.", "not a number"},
      {"0x", "0x", "not a number"},
      {"-1e", "-1e", "not a number"},
      {"0x8000000000000000", "0x8000000000000000", "does not fit"},
      {"0.01e311", "0.01e311", "too large"},
      {longName, longName, "limit is 255"},
      {"{: 1}", ":", "needs a name"},
      {"{a:b}", ":", "only start a keyword"},
      {"(a\u00a0b)", "\u00a0", "U+00A0: this is a no-break space"},
      {"\u2018a\u2019", "\u2018", "U+2018: this is a typographic quote"},
      {std::string("a\0", 2), std::string(1, '\0'), "NUL"},
      {"(f) ; (so\n(g)", ";", "starts with `#`"},
      {"(f '(a b))", "'", "`$x`"},
      {"'word'", "'word'", "exactly one"},
      {"''", "''", "exactly one"},
      {"'''", "'''", "must be escaped"},
      {R"("a\0")", R"(\0)", "unknown escape"},
      {R"("\{110000}")", R"(\{110000})", "U+110000"},
      {R"("\{0000041}")", R"(\{0000041})", "1 to 6"},
      {"(f @@\"a\"@)", "@@\"", "never closed"},
      {"@@@@@@@@@\"\"@@@@@@@@@", "@@@@@@@@@", "at most 8"},
      {"@12", "12", "identifier"},
      {"[@ a]", "@", "`@[bytes]`"},
      {"[$]", "$", "followed by a form"},
      {"@[1 -1]", "-1", "not a byte"},
      {"{1 2 [3]}", "[3]", "no value"},
      {"(a [b)", ")", "expected `]`"},
      {"a) b)", ")", "no bracket is open"},
  };
  for (const Case& test : cases) {
    SCOPED_TRACE(test.text);
    const Recording read(test.text);
    ASSERT_EQ(read.errors.size(), 1U);
    const std::string said = read.errors[0].message + ": " + read.errors[0].hint;
    EXPECT_EQ(read.at(read.errors[0].range), test.marked);
    EXPECT_NE(said.find(test.said), std::string::npos) << said;
    EXPECT_FALSE(readOne(test.text));
  }
}

TEST(Reader, ReadsOnAfterAnError) {
  const Recording read("(a 1x)\n(b \"\\q\")\n(c\n(d)");
  ASSERT_EQ(read.errors.size(), 3U);
  const Problem& unclosed = read.errors[2];
  EXPECT_EQ(unclosed.range.begin, read.text.find("(c"));
  EXPECT_EQ(unclosed.related.value().range.begin, read.text.find("(d"));
  EXPECT_TRUE(unclosed.isUnfinished);
  EXPECT_FALSE(read.errors[0].isUnfinished);
}

TEST(Reader, LocatesFormsAndComments) {
  const Recording read("#!first\n(f [] $x) # last");
  const Value form = read.forms.at(0);
  EXPECT_EQ(read.sourceOf(form), "(f [] $x)");
  EXPECT_EQ(read.sourceOf(seq::get(form, 1)), "[]");
  EXPECT_EQ(read.sourceOf(seq::get(form, 2)), "$x");
  EXPECT_EQ(read.sourceOf(seq::get(seq::get(form, 2), 1)), "x");
  EXPECT_EQ(read.comments, (std::vector<std::string>{"#!first", "# last"}));
}

TEST(Reader, WarnsOfDuplicates) {
  const Recording read("{16 :a, 2 :a, 0x10 :b} @{x y x}");
  ASSERT_EQ(read.warnings.size(), 2U);
  EXPECT_EQ(read.at(read.warnings[0].range), "0x10");
  EXPECT_EQ(read.at(read.warnings[0].related.value().range), "16");
  EXPECT_EQ(read.warnings[1].message, "duplicate item `x`");
  EXPECT_TRUE(read.errors.empty());
}

TEST(Reader, LimitsNestingInSource) {
  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + std::string(depth, ')');
  };
  EXPECT_TRUE(Recording(nested(kMaxSourceNesting)).errors.empty());
  EXPECT_EQ(Recording(nested(kMaxSourceNesting + 1)).errors.size(), 1U);
  EXPECT_EQ(Recording("$$$x", 2).errors.size(), 1U);
}

} // namespace
} // namespace pavo::syntax
