// The types of C, and the functions that are declared with them. Each is encoded as an ordinary
// value, so it travels through the compiler as a constant, and the runtime reads the same thing.
#pragma once

#include "runtime/memory/heap.h"
#include "runtime/value/value.h"

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pavo::foreign {

enum class Shape : std::uint8_t {
  Void,
  Bool,
  Signed,
  Unsigned,
  Float,
  String,
  Bytes,
  Pointer,
  // The rest have parts.
  Function,
  Out,
  Array,
  Struct,
};

// A type that a keyword names. On every target its size is also its alignment.
struct Scalar {
  std::string_view name;
  Shape shape;
  Word size;
  std::string_view spelling; // in C
};

std::span<const Scalar> allScalars();

struct Field;

class Type {
public:
  // More than any memory holds, and small enough that no sum of sizes wraps.
  static constexpr Word kLargestSize = Word{1} << 47;

  explicit Type(Value encoding) : encoding_(encoding) {}

  static std::optional<Type> named(std::string_view name);
  // The parameters from `firstVariadic` on follow C's `...`.
  static Type function(Type result, std::span<const Type> parameters,
                       std::optional<Word> firstVariadic);
  static Type out(Type element);
  static Type array(Type element, Word count);
  // Gives the fields their offsets.
  static Type structure(std::span<const Field> fields);

  Value encoding() const { return encoding_; }
  Shape shape() const;
  bool is(Shape wanted) const { return shape() == wanted; }
  bool isInteger() const { return is(Shape::Signed) || is(Shape::Unsigned); }
  bool isAggregate() const { return shape() >= Shape::Array; }
  Word size() const;
  Word alignment() const;

  // Each of the rest is for certain shapes only.
  const Scalar& scalar() const { return allScalars()[encoding_.payload]; }
  Type element() const;
  Word count() const;
  GcVector<Field> fields() const;
  Type result() const;
  GcVector<Type> parameters() const;
  std::optional<Word> firstVariadic() const;

private:
  Value part(Int index) const;

  Value encoding_;
};

struct Field {
  Value name; // a keyword
  Type type;
  Word offset = 0;
};

// What an `extern`, an `extern-export` or a `c-callback` says.
class Declaration {
public:
  explicit Declaration(Value encoding) : encoding_(encoding) {}
  Declaration(std::string_view symbol, Type function, bool givesErrno, OriginId origin);

  Value encoding() const { return encoding_; }
  std::string symbol() const; // empty for a callback
  Type type() const;
  bool givesErrno() const;
  OriginId origin() const;

  // Whether a call gives `[result out… errno]`.
  bool givesArray() const;

private:
  Value encoding_;
};

} // namespace pavo::foreign
