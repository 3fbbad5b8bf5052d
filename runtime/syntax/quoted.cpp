// Chars and strings, with their escapes.
#include "runtime/collections/text.h"
#include "runtime/memory/buffer.h"
#include "runtime/syntax/literal.h"
#include "runtime/syntax/spelling.h"
#include "runtime/value/unicode.h"

#include <charconv>

namespace pavo::syntax {
namespace {

constexpr std::size_t kLongestFence = 8;
constexpr std::ptrdiff_t kMostHexDigits = 6;

// Resolves the escapes between a token's quotes.
class Unescaper {
public:
  explicit Unescaper(const Token& token)
      : rest_(token.text.substr(1, token.text.size() - 2)), end_(token.range.end - 1) {}

  std::optional<Problem> appendTo(Buffer& out) {
    while (true) {
      const std::string_view plain = rest_.substr(0, rest_.find('\\'));
      out.append(plain);
      rest_.remove_prefix(plain.size());
      if (rest_.empty()) {
        return std::nullopt;
      }
      if (auto problem = rest_.starts_with("\\{") ? takeScalar(out) : takeLetter(out)) {
        return problem;
      }
    }
  }

private:
  Range next(std::size_t length) const {
    return {end_ - rest_.size(), end_ - rest_.size() + length};
  }

  std::optional<Problem> takeLetter(Buffer& out) {
    const char* hint =
        R"(the escapes are \\ \" \' \t \n \r and \{HEX}; a raw string, @"...", has none)";
    if (rest_.size() == 1) {
      return Problem{next(1), "this backslash escapes nothing", hint};
    }
    const auto* escape = std::ranges::find(kEscapes, rest_[1], &Escape::letter);
    if (escape == std::end(kEscapes)) {
      const Decoded letter = decodeChar(rest_.substr(1));
      const bool isVisible = letter.scalar > U' ' && letter.scalar < 0x7f;
      const std::string name =
          isVisible ? excerpt(rest_.substr(0, 2)) : "of " + nameOfChar(letter.scalar);
      return Problem{next(1 + letter.length), "unknown escape " + name, hint};
    }
    out.append(escape->meaning);
    rest_.remove_prefix(2);
    return std::nullopt;
  }

  std::optional<Problem> takeScalar(Buffer& out) {
    const char* digits = rest_.begin() + 2;
    std::uint32_t scalar = 0;
    const char* end = std::from_chars(digits, rest_.end(), scalar, 16).ptr;
    const bool isClosed = end != rest_.end() && *end == '}';
    const std::size_t length = end - rest_.begin() + (isClosed ? 1 : 0);
    if (!isClosed || end == digits || end - digits > kMostHexDigits) {
      return Problem{next(length), "`\\{` must be followed by 1 to 6 hex digits and `}`"};
    }
    if (!isScalar(scalar)) {
      return Problem{next(length), nameOfChar(scalar) + " is not a Unicode scalar value",
                     "chars run from 0 to 10FFFF, without the surrogates D800 to DFFF"};
    }
    out.append(Encoded(scalar).view());
    rest_.remove_prefix(length);
    return std::nullopt;
  }

  std::string_view rest_;
  std::size_t end_; // where `rest_` ends in the source
};

Problem unclosed(const Token& token) {
  if (token.kind == TokenKind::Char) {
    return {token.range, "this `'` does not start a char",
            "a char looks like 'a'; to quote a form, write `$x` rather than `'x`"};
  }
  const std::size_t fence = token.text.find('"');
  return {.range = {token.range.begin, token.range.begin + fence + 1},
          .message = "this string is never closed",
          .hint = "it needs a " + excerpt('"' + std::string(fence, '@')) + " at its end",
          .isUnfinished = true};
}

Literal parseRaw(const Token& token) {
  const std::size_t fence = token.text.find('"');
  if (fence > kLongestFence) {
    return Problem{{token.range.begin, token.range.begin + fence},
                   "a raw string starts with at most 8 `@`"};
  }
  return text::makeString(token.text.substr(fence + 1, token.text.size() - 2 * (fence + 1)));
}

} // namespace

Literal parseQuoted(const Token& token) {
  if (token.isUnclosed) {
    return unclosed(token);
  }
  if (token.kind == TokenKind::RawString) {
    return parseRaw(token);
  }
  Buffer contents;
  if (std::optional<Problem> problem = Unescaper(token).appendTo(contents)) {
    return *std::move(problem);
  }
  if (token.kind == TokenKind::String) {
    return text::makeString(contents.view());
  }
  if (token.text == "'''") {
    return Problem{token.range, "a quote in a char must be escaped", R"(write '\'')"};
  }
  if (contents.size() == 0 || decodeChar(contents.view()).length != contents.size()) {
    return Problem{token.range, "a char holds exactly one character",
                   "a string takes double quotes, as in \"text\""};
  }
  return Value::character(decodeChar(contents.view()).scalar);
}

} // namespace pavo::syntax
