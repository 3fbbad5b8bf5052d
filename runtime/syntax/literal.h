// The value of a single token, and the rules for spelling names.
#pragma once

#include "runtime/syntax/lexer.h"
#include "runtime/value/value.h"

#include <optional>
#include <variant>

namespace pavo::syntax {

inline constexpr std::size_t kMaxNameLength = 255;

// Whether `text` may follow a keyword's colon.
bool isName(std::string_view text);

// Whether it reads as an identifier, rather than as a number, `nil`, a bool or an error.
bool isIdentifier(std::string_view text);

// The float nearest to a decimal int or float, unless `text` is neither or is too large.
std::optional<double> parseDecimal(std::string_view text);

using Literal = std::variant<Value, Problem>;

// Of an Atom, and of a Char, String or RawString.
Literal parseAtom(const Token& token);
Literal parseQuoted(const Token& token);

// A char for a message: itself in backticks if it is visible ASCII, else as in `U+201C`.
std::string nameOfChar(char32_t c);

// Text for a message: in backticks, and cut short if it is long.
std::string excerpt(std::string_view text);

} // namespace pavo::syntax
