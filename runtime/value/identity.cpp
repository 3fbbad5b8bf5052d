// Makes the values that have an identity, all from one counter, and names the type of any value.
#include "runtime/value/identity.h"

#include "runtime/memory/heap.h"
#include "runtime/value/function.h"

#include <algorithm>

namespace pavo {

Word pavo_next_serial = kFirstSerial;
const OpaqueType** pavo_numbered_types = nullptr;

namespace {

// Only the first types are remembered, as a loop can make any number of them.
constexpr Word kMostTypesRemembered = 4096;
constinit Word typesRemembered = 0;
constinit const OpaqueType* latestRemembered = nullptr;

Value withSerial(Kind kind, Word serial, const void* object) {
  return Value::object(tags::shape(kind) | serial << tags::kSerialShift, object);
}

// Only its text is ever read, so it need not be interned.
constexpr struct {
  Name header;
  char text[8];
} kPointerName{{0, 7}, "pointer"};

} // namespace

// No other symbol has a serial number below kFirstSerial.
constinit const OpaqueType kPointerType{{tags::shape(Kind::Symbol), 0}, &kPointerName.header, 0};

Value makeSymbol() {
  return {tags::shape(Kind::Symbol), pavo_next_serial++};
}

Value makeFunction(const Closure* closure) {
  return withSerial(Kind::Function, pavo_next_serial++, closure);
}

Value makeCell(Value content) {
  return withSerial(Kind::Cell, pavo_next_serial++, gcNew<Value>(content.shared()));
}

const OpaqueType* makeOpaqueType(const Name* name, Word number) {
  const OpaqueType* type = gcNew<OpaqueType>(makeSymbol(), name, number, latestRemembered);
  if (name != nullptr && typesRemembered < kMostTypesRemembered) {
    ++typesRemembered;
    latestRemembered = type;
  }
  if (number != 0) {
    static GcVector<const OpaqueType*> numbered;
    numbered.resize(std::max<std::size_t>(numbered.size(), number + 1));
    numbered[number] = type;
    pavo_numbered_types = numbered.data();
  }
  return type;
}

Value makeOpaque(const OpaqueType* type, Value content) {
  const Opaque* opaque = gcNew<Opaque>(content.shared(), type);
  return type->name != nullptr ? Value::object(tagOfValueType(type->number), opaque)
                               : withSerial(Kind::Opaque, pavo_next_serial++, opaque);
}

const Name* nameOfValueType(Value symbol) {
  for (const OpaqueType* type = latestRemembered; type != nullptr; type = type->earlier) {
    if (symbol.is(Kind::Symbol) && symbol.payload == type->symbol.payload) {
      return type->name;
    }
  }
  return nullptr;
}

Value typeKeyword(Kind kind) {
  switch (kind) {
  case Kind::Nil:
    return "nil"_kw;
  case Kind::False:
  case Kind::True:
    return "bool"_kw;
  case Kind::Int:
    return "int"_kw;
  case Kind::Float:
    return "float"_kw;
  case Kind::Keyword:
    return "keyword"_kw;
  case Kind::Identifier:
    return "identifier"_kw;
  case Kind::Symbol:
    return "symbol"_kw;
  case Kind::Char:
    return "char"_kw;
  case Kind::String:
    return "string"_kw;
  case Kind::Bytes:
    return "bytes"_kw;
  case Kind::Array:
    return "array"_kw;
  case Kind::Application:
    return "application"_kw;
  case Kind::Set:
    return "set"_kw;
  case Kind::Map:
    return "map"_kw;
  case Kind::Function:
  case Kind::TailCall:
    return "function"_kw;
  case Kind::Cell:
    return "cell"_kw;
  case Kind::Opaque:
  case Kind::ValueOpaque:
    break;
  }
  return "opaque"_kw;
}

Value typeOf(Value value) {
  return isOpaque(value) ? typeOfOpaque(value)->symbol : typeKeyword(value.kind());
}

} // namespace pavo
