// The punctuation that the reader and the writer must agree on.
#pragma once

#include "runtime/value/value.h"

#include <string_view>

namespace pavo::syntax {

struct Bracket {
  std::string_view opener;
  char closer;
  Kind kind;
};

inline constexpr Bracket kBrackets[] = {
    {"(", ')', Kind::Application}, {"[", ']', Kind::Array}, {"{", '}', Kind::Map},
    {"@[", ']', Kind::Bytes},      {"@{", '}', Kind::Set},
};

// `prefix` and a form read as the application of `head` to that form.
struct Shorthand {
  std::string_view prefix;
  std::string_view head;
};

inline constexpr Shorthand kShorthands[] = {
    {"$", "sf-quote"},         {"`", "quasiquote"},  {"~", ":unquote"},
    {"@~", ":unquote-splice"}, {"@", ":fresh-name"},
};

// In a char or a string, after a backslash.
struct Escape {
  char letter;
  char meaning;
};

inline constexpr Escape kEscapes[] = {
    {'\\', '\\'}, {'"', '"'}, {'\'', '\''}, {'t', '\t'}, {'n', '\n'}, {'r', '\r'},
};

constexpr bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool isNameChar(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || isDigit(c) ||
         std::string_view("!*+-_?.%<>=/\\&|").find(c) != std::string_view::npos;
}

} // namespace pavo::syntax
