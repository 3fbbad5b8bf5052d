// Cuts text into tokens without judging them, so it never fails, and all that lies between two
// tokens is whitespace. The reader and the formatter both build on it.
#pragma once

#include "runtime/syntax/problem.h"

#include <cstdint>
#include <string_view>

namespace pavo::syntax {

enum class TokenKind : std::uint8_t {
  End,
  Comment,   // without its line end
  Open,      // ( [ { @[ @{
  Close,     // ) ] }
  Shorthand, // $ ` ~ @~ and the @ of @name
  Atom,      // a number, a name, a keyword, or a run of characters that is none of them
  Char,
  String,
  RawString,
};

struct Token {
  TokenKind kind;
  Range range;
  std::string_view text;
  bool isUnclosed = false; // a char or string that lacks its closing quote
};

// The bracket that ends what an Open token begins.
char closerOf(const Token& opener);

class Lexer {
public:
  // `text` must be valid UTF-8.
  explicit Lexer(std::string_view text) : text_(text) {}

  Token next();

private:
  Token take(TokenKind kind, std::size_t end, bool isUnclosed = false);
  Token takeAfterAt();
  Token takeChar();
  Token takeString();
  std::size_t endOfAtom(std::size_t from) const;
  char at(std::size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }

  std::string_view text_;
  std::size_t position_ = 0;
};

} // namespace pavo::syntax
