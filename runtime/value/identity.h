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
  Value symbol;     // what `typeof` gives
  const Name* name; // of a value type; else null
};

// What both kinds of opaque point at. An Opaque's `serial()` is its own. A ValueOpaque's is that of
// its type, so two of them compare by `serial()` and then by `content`.
struct Opaque {
  Value content; // never owned
  const OpaqueType* type;
};

const OpaqueType* makeOpaqueType(const Name* name);
Value makeOpaque(const OpaqueType* type, Value content);

inline bool isOpaque(Value value) {
  return value.is(Kind::Opaque) || value.is(Kind::ValueOpaque);
}

// The keyword that names a kind, such as `:bool` for either of the two.
Value typeKeyword(Kind kind);

// A keyword, or an opaque's symbol.
Value typeOf(Value value);

} // namespace pavo
