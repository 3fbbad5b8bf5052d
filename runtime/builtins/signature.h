// Parses the signatures of builtins.def while the runtime is compiled. A mistake in one is a
// compile error.
#pragma once

#include "runtime/builtins/builtin.h"

#include <algorithm>
#include <array>

namespace pavo::builtins {

struct Signature {
  std::array<Parameter, 4> parameters{};
  std::size_t size = 0;
  Word fewest = 0;
  Word most = 0;

  constexpr bool isVariadic() const { return most == Builtin::kVariadic; }
  constexpr bool hasDefault() const { return size > 0 && parameters[size - 1].name == "default"; }
};

// Never defined, so that reaching it stops constant evaluation.
void unknownTypeInSignature();

// Takes what precedes `separator`, or everything, off the front of `text`.
consteval std::string_view cut(std::string_view& text, std::string_view separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), head.size() + separator.size()));
  return head;
}

struct TypeName {
  std::string_view name;
  KindSet kinds;
};

inline constexpr TypeName kTypeNames[] = {
    {"any", KindSet::any()},
    {"never", {}},
    {"nil", Kind::Nil},
    {"bool", KindSet::bools()},
    {"int", Kind::Int},
    {"nat", Kind::Int},
    {"byte", Kind::Int},
    {"float", Kind::Float},
    {"number", KindSet::numbers()},
    {"keyword", Kind::Keyword},
    {"identifier", Kind::Identifier},
    {"symbol", Kind::Symbol},
    {"char", Kind::Char},
    {"string", Kind::String},
    {"bytes", Kind::Bytes},
    {"array", Kind::Array},
    {"application", Kind::Application},
    {"set", Kind::Set},
    {"map", Kind::Map},
    {"function", Kind::Function},
    {"cell", Kind::Cell},
    {"opaque", {Kind::Opaque, Kind::ValueOpaque}},
};

consteval KindSet parseType(std::string_view text) {
  const std::string_view name = cut(text, "|");
  for (const TypeName& type : kTypeNames) {
    if (type.name == name) {
      return text.empty() ? type.kinds : type.kinds | parseType(text);
    }
  }
  unknownTypeInSignature();
  return {};
}

// Takes `word` and a space off the front of `text`, if they are there.
consteval bool accept(std::string_view& text, std::string_view word) {
  const bool isThere = text.starts_with(word) && text.substr(word.size()).starts_with(' ');
  text.remove_prefix(isThere ? word.size() + 1 : 0);
  return isThere;
}

consteval Parameter parseParameter(std::string_view name, std::string_view type) {
  using enum Parameter::Range;
  using enum Parameter::Role;
  using enum Parameter::Use;
  if (name == "default") {
    return {name, KindSet::any(), Any, Keep};
  }
  const bool isQuoted = accept(type, "quoted");
  const auto use = accept(type, "keep") ? Keep : accept(type, "update") ? Update : Borrow;
  const auto role = accept(type, "container") ? Container
                    : accept(type, "key")     ? Key
                    : accept(type, "item")    ? Item
                                              : Plain;
  const auto range = type == "nat" ? NotNegative : type == "byte" ? Byte : Any;
  return {name, parseType(type), range, use, role, isQuoted};
}

consteval Signature parseSignature(std::string_view text) {
  Signature signature;
  while (!text.empty()) {
    std::string_view type = cut(text, ", ");
    const std::string_view name = cut(type, ": ");
    const std::string_view bareName = name.substr(0, name.find_first_of("?."));
    signature.parameters[signature.size++] = parseParameter(bareName, type);
    signature.fewest += name == bareName;
    signature.most = name.ends_with("...") ? Builtin::kVariadic : signature.size;
  }
  return signature;
}

inline constexpr std::string_view kSignatureTexts[] = {
#define PAVO_BUILTIN(Id, name, signature, ...) std::string_view(signature),
#include "runtime/builtins/builtins.def"
};

template <BuiltinId Id>
inline constexpr Signature kSignature =
    parseSignature(kSignatureTexts[static_cast<std::size_t>(Id)]);

} // namespace pavo::builtins
