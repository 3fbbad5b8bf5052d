// Where the text is wrong, tokens are cut so that one mistake makes one bad token.
#include "runtime/syntax/lexer.h"

#include "runtime/syntax/spelling.h"
#include "runtime/value/unicode.h"

#include <algorithm>

namespace pavo::syntax {
namespace {

bool isSpace(char c) {
  return c == ' ' || c == '\n' || c == '\t' || c == ',' || c == '\r';
}

bool endsAtom(char c) {
  return isSpace(c) || std::string_view("()[]{}\"#;").find(c) != std::string_view::npos;
}

} // namespace

char closerOf(const Token& opener) {
  return std::ranges::find(kBrackets, opener.text, &Bracket::opener)->closer;
}

Token Lexer::next() {
  while (isSpace(at(position_))) {
    ++position_;
  }
  if (position_ == text_.size()) {
    return take(TokenKind::End, position_);
  }
  switch (text_[position_]) {
  case '#':
    return take(TokenKind::Comment, text_.find('\n', position_));
  case ';': // no comment here, but meant as one
    return take(TokenKind::Atom, text_.find('\n', position_));
  case '(':
  case '[':
  case '{':
    return take(TokenKind::Open, position_ + 1);
  case ')':
  case ']':
  case '}':
    return take(TokenKind::Close, position_ + 1);
  case '$':
  case '`':
  case '~':
    return take(TokenKind::Shorthand, position_ + 1);
  case '@':
    return takeAfterAt();
  case '\'':
    return takeChar();
  case '"':
    return takeString();
  default:
    return take(TokenKind::Atom, endOfAtom(position_));
  }
}

Token Lexer::take(TokenKind kind, std::size_t end, bool isUnclosed) {
  const Range range{position_, std::min(end, text_.size())};
  position_ = range.end;
  return {kind, range, text_.substr(range.begin, range.end - range.begin), isUnclosed};
}

Token Lexer::takeAfterAt() {
  const char next = at(position_ + 1);
  if (next == '[' || next == '{') {
    return take(TokenKind::Open, position_ + 2);
  }
  if (next == '~' || isNameChar(next)) {
    return take(TokenKind::Shorthand, position_ + (next == '~' ? 2 : 1));
  }
  const std::size_t quote = text_.find_first_not_of('@', position_);
  if (at(quote) != '"') {
    return take(TokenKind::Atom, endOfAtom(position_));
  }
  const std::string_view fence = text_.substr(position_, quote - position_);
  for (std::size_t end = quote; (end = text_.find('"', end + 1)) != std::string_view::npos;) {
    if (text_.substr(end + 1).starts_with(fence)) {
      return take(TokenKind::RawString, end + 1 + fence.size());
    }
  }
  return take(TokenKind::RawString, text_.size(), true);
}

Token Lexer::takeChar() {
  const std::size_t first = position_ + 1;
  std::size_t end = first + (at(first) == '\\' ? 2 : 1);
  if (at(first) == '\\' && at(first + 1) == '{') {
    while (isNameChar(at(end))) {
      ++end;
    }
    end += at(end) == '}' ? 1 : 0;
  }
  while (isContinuation(at(end))) {
    ++end;
  }
  if (at(end) == '\'') {
    return take(TokenKind::Char, end + 1);
  }
  // Either quotes around some other number of chars, or a lone one before the next form.
  end = endOfAtom(first);
  const bool isClosed = end > first && text_[end - 1] == '\'';
  return take(TokenKind::Char, isClosed ? end : first, !isClosed);
}

Token Lexer::takeString() {
  for (std::size_t i = position_ + 1; i < text_.size(); i += text_[i] == '\\' ? 2 : 1) {
    if (text_[i] == '"') {
      return take(TokenKind::String, i + 1);
    }
  }
  return take(TokenKind::String, text_.size(), true);
}

std::size_t Lexer::endOfAtom(std::size_t from) const {
  return std::find_if(text_.begin() + from, text_.end(), endsAtom) - text_.begin();
}

} // namespace pavo::syntax
