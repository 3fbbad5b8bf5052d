// Turns a small typed function into a builtin. PAVO_DEFINE wraps it in every check that its
// signature implies, so the function sees only arguments that fit:
//
//   int, nat, byte: Int    float: double    bool: bool    char: char32_t    others: Value
//   optional: std::optional<Value>    a variadic builtin: all of them as one span
//
// It never sees a `default`: it returns a Failure, and the wrapper chooses between the default and
// the error, which is thus built only if it is thrown.
#pragma once

#include "runtime/builtins/signature.h"
#include "runtime/control/errors.h"

#include <cmath>
#include <concepts>
#include <optional>
#include <utility>

namespace pavo::builtins {

// Unmangled, for generated code to call. Not `extern "C"`, since a Value is no C type.
#define PAVO_BUILTIN(Id, ...) NativeFunction pavo_builtin_##Id asm("pavo_builtin_" #Id);
#include "runtime/builtins/builtins.def"

using Arguments = std::span<const Value>;

inline Value toValue(Value value) {
  return value;
}

inline Value toValue(double x) {
  return std::isfinite(x) ? Value::real(x) : errors::notFinite(x);
}

// A Word wraps around.
template <std::integral T>
Value toValue(T n) {
  if constexpr (std::same_as<T, bool>) {
    return Value::boolean(n);
  } else if constexpr (std::same_as<T, char32_t>) {
    return Value::character(n);
  } else {
    return Value::integer(static_cast<Int>(n));
  }
}

// An error that a default may replace.
struct Failure {
  Value (*makeError)(Value got);
  Value got = {};
};

inline Failure missing(Value key) {
  return {errors::lookup, key};
}

inline Failure missing(Int index) {
  return missing(Value::integer(index));
}

inline constexpr Failure kEmpty{[](Value) { return errors::collectionEmpty(); }};

// A result, which may be a thrown value, or a Failure.
class Fallible {
public:
  template <class T>
  Fallible(T result) : value_(toValue(result)) {}
  Fallible(Failure failure) : value_(failure.got), makeError_(failure.makeError) {}

  bool failed() const { return makeError_ != nullptr; }
  Value valueOr(Value fallback) const { return failed() ? fallback : value_; }
  Value valueOrError() const { return failed() ? makeError_(value_) : value_; }

private:
  Value value_;
  Value (*makeError_)(Value) = nullptr;
};

// The kinds that `parameter` takes in this call: a number must be like the first argument.
constexpr KindSet expectedKinds(const Parameter& parameter, const Value* arguments) {
  if (parameter.kinds == KindSet::numbers()) {
    return arguments[0].is(Kind::Float) ? Kind::Float : Kind::Int;
  }
  return parameter.kinds;
}

constexpr bool isInRange(Parameter::Range range, Value argument) {
  return range == Parameter::Range::Any ||
         (argument.asInt() >= 0 && (range != Parameter::Range::Byte || argument.asInt() <= 0xff));
}

// The error for the first thing that is wrong with a call.
[[gnu::cold]] Value reject(const Signature& signature, Arguments arguments);

// Whether all the arguments that belong to one parameter fit it.
template <BuiltinId Id, std::size_t Index>
bool fit(Arguments arguments) {
  constexpr const Signature& signature = kSignature<Id>;
  constexpr Parameter parameter = signature.parameters[Index];
  const auto fits = [&](Value argument) {
    return expectedKinds(parameter, arguments.data()).has(argument.kind()) &&
           isInRange(parameter.range, argument);
  };
  if constexpr (parameter.kinds == KindSet::any()) {
    return true;
  } else if constexpr (Index < signature.fewest) {
    return fits(arguments[Index]);
  } else {
    return std::ranges::all_of(arguments.subspan(Index), fits);
  }
}

template <BuiltinId Id, std::size_t Index>
auto unpack(Arguments arguments) {
  constexpr KindSet kinds = kSignature<Id>.parameters[Index].kinds;
  if constexpr (Index >= kSignature<Id>.fewest) {
    return Index < arguments.size() ? std::optional(arguments[Index]) : std::nullopt;
  } else if constexpr (kinds == Kind::Int) {
    return arguments[Index].asInt();
  } else if constexpr (kinds == Kind::Float) {
    return arguments[Index].asFloat();
  } else if constexpr (kinds == Kind::Char) {
    return arguments[Index].asChar();
  } else if constexpr (kinds == KindSet::bools()) {
    return arguments[Index].is(Kind::True);
  } else {
    return arguments[Index];
  }
}

// A function that returns nothing gives `nil`.
template <class Function, class... Unpacked>
Fallible resultOf(Function function, Unpacked... arguments) {
  if constexpr (std::is_void_v<decltype(function(arguments...))>) {
    function(arguments...);
    return Value::nil();
  } else {
    return function(arguments...);
  }
}

template <BuiltinId Id, class Function, std::size_t... Index>
[[gnu::always_inline]] inline Value checkAndCall(Function function, Arguments arguments,
                                                 std::index_sequence<Index...>) {
  constexpr const Signature& signature = kSignature<Id>;
  const bool isCountRight =
      arguments.size() - signature.fewest <= signature.most - signature.fewest;
  if (!(isCountRight && ... && fit<Id, Index>(arguments))) [[unlikely]] {
    return reject(signature, arguments);
  }
  if constexpr (signature.isVariadic()) {
    return resultOf(function, arguments).valueOrError();
  } else {
    const Fallible result = resultOf(function, unpack<Id, Index>(arguments)...);
    const bool hasDefault = signature.hasDefault() && arguments.size() == signature.size;
    return hasDefault ? result.valueOr(arguments.back()) : result.valueOrError();
  }
}

template <BuiltinId Id>
using ParameterIndices =
    std::make_index_sequence<kSignature<Id>.size - (kSignature<Id>.hasDefault() ? 1 : 0)>;

} // namespace pavo::builtins

#define PAVO_DEFINE(Id, ...)                                                                       \
  Value pavo_builtin_##Id(const Value* values, Word count, const NativeClosure*) {                 \
    return checkAndCall<BuiltinId::Id>(__VA_ARGS__, {values, count},                               \
                                       ParameterIndices<BuiltinId::Id>{});                         \
  }
