// Keywords and identifiers are interned, so equality is a pointer comparison.
#pragma once

#include "runtime/value/value.h"

#include <algorithm>
#include <span>
#include <string_view>

namespace pavo {

// The characters follow the header.
struct Name {
  Word prefix; // the first eight characters, the first one highest: decides most comparisons
  Word length;

  std::string_view text() const { return {reinterpret_cast<const char*>(this + 1), length}; }
};

const Name* intern(std::string_view text);

// A lasting name is never freed, so the compiler may keep a pointer to it anywhere. Those that a
// running program makes are collected like any other object.
enum class NameLifetime : bool { Lasting, Collectable };

// Of the names that `intern` gives from now on. At first they are lasting.
void setNameLifetime(NameLifetime lifetime);

// The same, for as long as it lives.
class NameLifetimeScope {
public:
  explicit NameLifetimeScope(NameLifetime lifetime);
  NameLifetimeScope(const NameLifetimeScope&) = delete;
  NameLifetimeScope& operator=(const NameLifetimeScope&) = delete;
  ~NameLifetimeScope();

private:
  NameLifetime outer_;
};

// Makes the names in a compiled program's constant data the canonical ones. O(1).
void adoptNames(std::span<const Name* const> names);

inline Value keyword(std::string_view text) {
  return Value::object(tags::shape(Kind::Keyword), intern(text));
}

inline Value identifier(std::string_view text) {
  return Value::object(tags::shape(Kind::Identifier), intern(text));
}

template <std::size_t Size>
struct NameLiteral {
  consteval NameLiteral(const char (&literal)[Size]) { std::copy_n(literal, Size, text); }
  char text[Size];
};

// `"tag"_kw` is the keyword `:tag`, interned at its first use.
template <NameLiteral Literal>
Value operator""_kw() {
  static constinit const Name* name = nullptr;
  if (name == nullptr) [[unlikely]] {
    name = intern(Literal.text);
  }
  return Value::object(tags::shape(Kind::Keyword), name);
}

} // namespace pavo
