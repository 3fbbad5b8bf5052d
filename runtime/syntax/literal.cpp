// Numbers and names, and advice on the characters that belong in neither.
#include "runtime/syntax/literal.h"

#include "runtime/syntax/spelling.h"
#include "runtime/value/name.h"
#include "runtime/value/unicode.h"

#include <charconv>
#include <limits>

namespace pavo::syntax {
namespace {

bool skipAny(std::string_view& text, std::string_view characters) {
  const bool found = !text.empty() && characters.find(text.front()) != std::string_view::npos;
  text.remove_prefix(found ? 1 : 0);
  return found;
}

bool skipDigits(std::string_view& text) {
  const std::size_t count = std::ranges::find_if_not(text, isDigit) - text.begin();
  text.remove_prefix(count);
  return count > 0;
}

std::string_view withoutSign(std::string_view text) {
  skipAny(text, "+-");
  return text;
}

bool startsLikeNumber(std::string_view text) {
  text = withoutSign(text);
  return !text.empty() && isDigit(text.front());
}

std::optional<Value> reservedWord(std::string_view text) {
  if (text == "true" || text == "false") {
    return Value::boolean(text == "true");
  }
  return text == "nil" ? std::optional(Value::nil()) : std::nullopt;
}

Problem malformedNumber(const Token& token) {
  return {token.range, excerpt(token.text) + " is not a number",
          "numbers look like `42`, `0x2a`, `4.2` or `4e-2`, and a name cannot start with a digit"};
}

Literal parseInt(const Token& token, std::string_view digits, int base) {
  Word magnitude = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), magnitude, base);
  if (digits.empty() || end != digits.end()) {
    return malformedNumber(token);
  }
  const bool isNegative = token.text.front() == '-';
  if (error != std::errc{} || magnitude > Word{std::numeric_limits<Int>::max()} + isNegative) {
    return Problem{token.range, excerpt(token.text) + " does not fit in an int",
                   "ints run from -9223372036854775808 to 9223372036854775807"};
  }
  return Value::integer(static_cast<Int>(isNegative ? -magnitude : magnitude));
}

// For a float that is out of range, tells too small from too large.
bool isBelowOne(std::string_view digits) {
  const std::string_view mantissa = digits.substr(0, digits.find_first_of("eE"));
  const std::string_view exponent = digits.substr(std::min(digits.size(), mantissa.size() + 1));
  const std::string_view magnitude = withoutSign(exponent);
  Int power = magnitude.empty() ? 0 : std::numeric_limits<Int>::max(); // kept if it overflows
  std::from_chars(magnitude.begin(), magnitude.end(), power);
  const auto point = static_cast<Int>(std::min(mantissa.find('.'), mantissa.size()));
  const auto firstDigit = static_cast<Int>(mantissa.find_first_not_of("0."));
  return (exponent.starts_with('-') ? -power : power) < firstDigit - point;
}

bool isDecimal(std::string_view digits) {
  if (!skipDigits(digits) || (skipAny(digits, ".") && !skipDigits(digits))) {
    return false;
  }
  if (skipAny(digits, "eE")) {
    digits = withoutSign(digits);
    return skipDigits(digits) && digits.empty();
  }
  return digits.empty();
}

Literal parseNumber(const Token& token) {
  const std::string_view digits = withoutSign(token.text);
  if (digits.starts_with("0x")) {
    return parseInt(token, digits.substr(2), 16);
  }
  if (std::ranges::all_of(digits, isDigit)) {
    return parseInt(token, digits, 10);
  }
  if (const std::optional<double> x = parseDecimal(token.text)) {
    return Value::real(*x);
  }
  if (!isDecimal(digits)) {
    return malformedNumber(token);
  }
  return Problem{token.range, excerpt(token.text) + " is too large for a float",
                 "the greatest float is about 1.8e308"};
}

const char* adviceOn(char32_t c) {
  switch (c) {
  case U';':
    return "a comment starts with `#`";
  case U'@':
    return "`@` starts `@[bytes]`, `@{a set}`, `@\"a raw string\"`, `@~splice` or `@name`";
  case U':':
    return "a colon can only start a keyword, as in `:name`";
  case U'$':
  case U'`':
  case U'~':
  case U'\'':
    return "it starts a new form, so it needs a space before it";
  case U'\0':
    return "this is a NUL; in a string, write it as `\\{0}`";
  case U'\u00a0':
  case U'\u2007':
  case U'\u202f':
    return "this is a no-break space; replace it with an ordinary one";
  case U'\f':
  case U'\v':
  case U'\x1a':
  case U'\x1b':
  case U'\u00ad':
  case U'\u200b':
  case U'\u2060':
  case U'\ufeff':
    return "this character is invisible; delete it";
  case U'\u201c':
  case U'\u201d':
  case U'\u201e':
    return "this is a typographic quote; a string takes straight ones, as in \"text\"";
  case U'\u2018':
  case U'\u2019':
    return "this is a typographic quote; a char takes straight ones, as in 'a'";
  case U'\u2013':
  case U'\u2014':
  case U'\u2212':
    return "this looks like `-`, but is another character";
  default:
    return "a name is made of ASCII letters, digits and `! * + - _ ? . % < > = / \\ & |`";
  }
}

Problem unexpectedChar(const Token& token, std::size_t offset) {
  const Decoded bad = decodeChar(token.text.substr(offset));
  const std::size_t begin = token.range.begin + offset;
  return {{begin, begin + bad.length},
          "unexpected character " + nameOfChar(bad.scalar),
          adviceOn(bad.scalar)};
}

} // namespace

bool isName(std::string_view text) {
  return !text.empty() && text.size() <= kMaxNameLength && std::ranges::all_of(text, isNameChar);
}

bool isIdentifier(std::string_view text) {
  return isName(text) && !startsLikeNumber(text) && !reservedWord(text);
}

std::optional<double> parseDecimal(std::string_view text) {
  const std::string_view digits = withoutSign(text);
  double x = 0;
  if (!isDecimal(digits) ||
      (std::from_chars(digits.begin(), digits.end(), x).ec != std::errc{} && !isBelowOne(digits))) {
    return std::nullopt;
  }
  return text.front() == '-' ? -x : x;
}

Literal parseAtom(const Token& token) {
  const bool isKeyword = token.text.front() == ':';
  const std::string_view name = token.text.substr(isKeyword ? 1 : 0);
  if (const auto* bad = std::ranges::find_if_not(name, isNameChar); bad != name.end()) {
    return unexpectedChar(token, bad - token.text.begin());
  }
  if (startsLikeNumber(token.text)) {
    return parseNumber(token);
  }
  if (name.empty()) {
    return Problem{token.range, "a keyword needs a name after its colon"};
  }
  if (name.size() > kMaxNameLength) {
    return Problem{token.range, "this name has " + std::to_string(name.size()) +
                                    " characters, and the limit is " +
                                    std::to_string(kMaxNameLength)};
  }
  if (const std::optional<Value> word = reservedWord(token.text)) {
    return *word;
  }
  return isKeyword ? keyword(name) : identifier(name);
}

std::string nameOfChar(char32_t c) {
  if (c > U' ' && c < 0x7f) {
    return excerpt(Encoded(c).view());
  }
  std::string digits;
  for (; c != 0 || digits.size() < 4; c /= 16) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[c % 16]);
  }
  return "U+" + digits;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::size_t length = std::min(text.size(), kLongest);
  while (length < text.size() && isContinuation(text[length])) {
    --length;
  }
  return std::string("`")
      .append(text.substr(0, length))
      .append(length < text.size() ? "...`" : "`");
}

} // namespace pavo::syntax
