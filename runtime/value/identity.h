// Symbols, cells and opaques. Each takes a serial number when it is made, and sorts by it, so that
// their order never depends on an address.
#pragma once

#include "runtime/value/name.h"

namespace pavo {

// The serial number of the next symbol, function, cell or opaque. Compiled code counts too.
extern "C" Word pavo_next_serial;

// Its payload is its serial number.
Value makeSymbol();

// Its payload points at one Value, which is never owned.
Value makeCell(Value content);

struct OpaqueType {
  Value symbol;                        // what `typeof` gives
  const Name* name;                    // of a value type; else null
  Word number;                         // 0 if it has none
  const OpaqueType* earlier = nullptr; // the next that `nameOfValueType` knows
};

// An opaque points at one of these, unless its type is *numbered*. The compiler numbers the value
// types that a program makes once, such as those of `defrecord`. Their opaques have that number as
// their tag's `room`, and point at their *slots*. There are two forms:
//
//   flat     the content is an array, whose items are the slots. The tag has its layout and count.
//   wrapped  the content is the only slot, a whole Value. The tag's count is 0.
//
// Slots keep their owned bits, as an array's items do.
struct Opaque {
  Value content;
  const OpaqueType* type;
};

extern "C" {
// By number, from 1. share/gdb/pavo.py reads them too.
extern const OpaqueType** pavo_numbered_types;
}

constexpr Word tagOfValueType(Word number, Layout layout = Layout::Values, Word count = 0) {
  return tags::flat(Kind::ValueOpaque, layout, count, number);
}

const OpaqueType* makeOpaqueType(const Name* name, Word number = 0);
Value makeOpaque(const OpaqueType* type, Value content);

// For a report: the name of the value type whose symbol this is, or null.
const Name* nameOfValueType(Value symbol);

// A pointer of C is an opaque of a value type, whose content is its address. It needs no memory, as
// its payload is that address. Only if it has left a block of `c-alloc` does the payload stay in
// the block, and the tag's count, which then has a sign, says how far away the address is.
inline constexpr Word kPointerTag = tagOfValueType(0, Layout::Octets);
extern const OpaqueType kPointerType;

constexpr bool isPointer(Value value) {
  return (value.tag & tags::kShapeMask) == kPointerTag;
}

constexpr Word addressOf(Value pointer) {
  return pointer.payload + static_cast<Word>(static_cast<Int>(pointer.tag) >> tags::kCountShift);
}

inline const OpaqueType* typeOfOpaque(Value opaque) {
  if (isPointer(opaque)) [[unlikely]] {
    return &kPointerType;
  }
  const bool isNumbered = opaque.is(Kind::ValueOpaque) && opaque.room() != 0;
  return isNumbered ? pavo_numbered_types[opaque.room()] : opaque.as<Opaque>()->type;
}

// Never owned.
inline Value contentOf(Value opaque) {
  if (isPointer(opaque)) [[unlikely]] {
    return Value::integer(static_cast<Int>(addressOf(opaque)));
  }
  if (opaque.is(Kind::ValueOpaque) && opaque.flatCount() != 0) {
    return {tags::flat(Kind::Array, opaque.layout(), opaque.flatCount()), opaque.payload};
  }
  return opaque.as<Value>()->shared();
}

inline bool isOpaque(Value value) {
  return value.is(Kind::Opaque) || value.is(Kind::ValueOpaque);
}

// The keyword that names a kind, such as `:bool` for either of the two.
Value typeKeyword(Kind kind);

// A keyword, or an opaque's symbol.
Value typeOf(Value value);

} // namespace pavo
