#include "runtime/foreign/convert.h"

#include "runtime/builtins/support.h"
#include "runtime/collections/runs.h"
#include "runtime/control/errors.h"
#include "runtime/value/identity.h"
#include "runtime/value/unicode.h"

#include <cmath>

namespace pavo::foreign {
namespace {

Value asWord(const void* address) {
  return Value::object(tags::shape(Kind::Int), address);
}

// Keeps the bits that the type has, and extends them.
Word wrap(Type integer, Word word) {
  const Word spare = 64 - 8 * integer.size();
  return integer.is(Shape::Signed) ? Word(Int(word << spare) >> spare) : word << spare >> spare;
}

Value copyWithNul(Value string) {
  const auto size = static_cast<std::size_t>(text::octetCount(string));
  auto* copy = static_cast<char*>(allocate(size + 1, Contents::Data));
  char* end = copy;
  for (const std::string_view run : text::Runs(string)) {
    end = std::ranges::copy(run, end).out;
  }
  *end = '\0';
  return std::strlen(copy) == size ? asWord(copy) : errors::tagged("err-nul"_kw);
}

template <class T>
T readAs(const void* address) {
  T scalar;
  std::memcpy(&scalar, address, sizeof scalar);
  return scalar;
}

template <class T>
void writeAs(void* address, T scalar) {
  std::memcpy(address, &scalar, sizeof scalar);
}

bool isSingle(Type type) {
  return type.is(Shape::Float) && type.size() == sizeof(float);
}

} // namespace

Value toWord(Type type, Value value) {
  switch (type.shape()) {
  case Shape::Void:
    return Value::integer(0);
  case Shape::Bool:
    return value.is(Kind::True) || value.is(Kind::False) ? Value::integer(value.isTruthy())
                                                         : errors::type(Kind::True, value);
  case Shape::Signed:
  case Shape::Unsigned:
    if (!value.is(Kind::Int)) {
      return errors::type(Kind::Int, value);
    }
    return wrap(type, value.payload) == value.payload ? value
                                                      : errors::tagged("err-range"_kw, value);
  case Shape::Float:
    return value.is(Kind::Float) ? Value::integer(value.asInt()) : errors::type(Kind::Float, value);
  case Shape::String:
    if (value.is(Kind::Nil)) {
      return Value::integer(0);
    }
    return value.is(Kind::String) ? copyWithNul(value) : errors::type(Kind::String, value);
  case Shape::Bytes:
    return value.is(Kind::Bytes) ? asWord(builtins::flatten(value).data())
                                 : errors::type(Kind::Bytes, value);
  default:
    if (isPointer(value) || value.is(Kind::Nil)) {
      return Value::integer(isPointer(value) ? Int(addressOf(value)) : 0);
    }
    if (!type.is(Shape::Function)) {
      return notPointer(value);
    }
    return value.is(Kind::Function) ? Value::integer(0) : errors::type(Kind::Function, value);
  }
}

Value fromWord(Type type, Word word) {
  switch (type.shape()) {
  case Shape::Void:
    return Value::nil();
  case Shape::Bool:
    return Value::boolean(word != 0);
  case Shape::Signed:
  case Shape::Unsigned:
    return Value::integer(Int(word));
  case Shape::Float: {
    const auto number = std::bit_cast<double>(word);
    return std::isfinite(number) ? Value::real(number) : errors::notFinite(number);
  }
  case Shape::String: {
    if (word == 0) {
      return Value::nil();
    }
    const std::string_view octets = reinterpret_cast<const char*>(word);
    return syntax::isUtf8(octets) ? text::makeString(octets) : errors::utf8();
  }
  default:
    return pointerTo(word);
  }
}

Word readWord(Type type, const void* address) {
  if (isSingle(type)) {
    return std::bit_cast<Word>(double{readAs<float>(address)});
  }
  switch (type.size()) {
  case 1:
    return wrap(type, readAs<std::uint8_t>(address));
  case 2:
    return wrap(type, readAs<std::uint16_t>(address));
  case 4:
    return wrap(type, readAs<std::uint32_t>(address));
  default:
    return readAs<Word>(address);
  }
}

void writeWord(Type type, void* address, Word word) {
  if (isSingle(type)) {
    return writeAs(address, static_cast<float>(std::bit_cast<double>(word)));
  }
  switch (type.size()) {
  case 1:
    return writeAs(address, static_cast<std::uint8_t>(word));
  case 2:
    return writeAs(address, static_cast<std::uint16_t>(word));
  case 4:
    return writeAs(address, static_cast<std::uint32_t>(word));
  default:
    return writeAs(address, word);
  }
}

Value pointerTo(Word address) {
  return address == 0 ? Value::nil() : Value{kPointerTag, address};
}

Value notPointer(Value got) {
  return errors::type("pointer"_kw, got);
}

} // namespace pavo::foreign
