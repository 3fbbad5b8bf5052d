// What is known about each builtin. All of it follows from the one entry in builtins.def.
#pragma once

#include "runtime/builtins/facts.h"
#include "runtime/value/function.h"
#include "runtime/value/kind_set.h"

#include <span>
#include <string_view>

namespace pavo {

// The name in CamelCase: `arr-get` is ArrGet and `+` is Add.
enum class BuiltinId : std::uint16_t {
#define PAVO_BUILTIN(Id, ...) Id,
#include "runtime/builtins/builtins.def"
};

struct Parameter {
  enum class Range : std::uint8_t { Any, NotNegative, Byte };
  enum class Use : std::uint8_t {
    Borrow, // only looks: no part of it is in the result or anything else afterwards
    Keep,   // may hold on to it
    Update, // keeps it, and writes in place if it is owned, but only once nothing can throw
  };
  enum class Role : std::uint8_t {
    Plain,
    Container, // a collection that the builtin works on; `Facts::slot` is about the first
    Key,       // an index or a key of that collection, or an element of a set
    Item,      // what goes into a slot of it
  };

  std::string_view name;
  KindSet kinds;
  Range range = Range::Any;
  Use use = Use::Borrow;
  Role role = Role::Plain;
  bool isQuoted = false; // an error may hold it, although it is borrowed
};

struct Builtin : Facts {
  static constexpr Word kVariadic = ~Word{0};

  BuiltinId id;
  std::string_view name;
  std::span<const Parameter> parameters; // if variadic, the last one repeats
  Word fewestArguments;
  Word mostArguments;
  KindSet result; // apart from a default argument; empty if it never returns
  std::string_view group;
  std::string_view doc;
  std::string_view symbol;  // the C name of `function`
  NativeFunction* function; // makes every check itself, and does not use `self`

  // What a `:grant` calls it, if it is an effect.
  std::string_view effectName() const { return has(Foreign) ? "extern" : name; }
  bool accepts(Word count) const { return count >= fewestArguments && count <= mostArguments; }
  const Parameter& parameter(std::size_t index) const {
    return parameters[index < parameters.size() ? index : parameters.size() - 1];
  }
  // Whether the last of `count` arguments is one that may be returned in place of an error.
  bool hasDefault(Word count) const {
    return count == mostArguments && count > 0 && parameters.back().name == "default";
  }
};

// Those that a program can name.
std::span<const Builtin> allBuiltins();
const Builtin& builtin(BuiltinId id);

// The function value of a builtin, and back; null for any other value.
Value builtinValue(const Builtin& builtin);
const Builtin* asBuiltin(Value value);

} // namespace pavo
