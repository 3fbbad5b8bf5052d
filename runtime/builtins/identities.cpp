// Symbols, cells, and the types that a program makes for itself.
#include "runtime/builtins/define.h"
#include "runtime/collections/sorted.h"
#include "runtime/memory/heap.h"
#include "runtime/value/identity.h"

namespace pavo::builtins {
namespace {

// The `:hide` or `:unhide` of one type.
struct Accessor : NativeClosure {
  const OpaqueType* type;
};

Value unhide(const OpaqueType* type, Value value) {
  if (isOpaque(value) && typeOfOpaque(value) == type) {
    return contentOf(value);
  }
  return errors::type(type->symbol, value);
}

template <Value (*Operation)(const OpaqueType*, Value)>
Value makeAccessor(const OpaqueType* type) {
  NativeFunction* function = [](const Value* arguments, Word count, const NativeClosure* self) {
    return count == 1 ? Operation(static_cast<const Accessor*>(self)->type, arguments[0])
                      : errors::numArgs(1, count);
  };
  return makeFunction(gcNew<Accessor>(NativeClosure{{nativeEntry(), 1}, function}, type));
}

Value describeType(const OpaqueType* type) {
  const Value hider = makeAccessor<makeOpaque>(type);
  const Value unhider = makeAccessor<unhide>(type);
  const Value entries[] = {"hide"_kw, hider, "type"_kw, type->symbol, "unhide"_kw, unhider};
  return sorted::makeMap(entries);
}

} // namespace

PAVO_DEFINE(Symbol, makeSymbol);
PAVO_DEFINE(Cell, makeCell);
PAVO_DEFINE(CellGet, [](Value cell) { return readSlot(*cell.as<Value>(), true, Access::Share); });
PAVO_DEFINE(CellSet, [](Value cell, Value x) { *cell.as<Value>() = x.shared(); });
PAVO_DEFINE(Opaque, [](std::optional<Value> name) {
  return describeType(makeOpaqueType(name ? name->as<const Name>() : nullptr));
});
PAVO_DEFINE(NumberedType, [](Value name, Int number) {
  return describeType(makeOpaqueType(name.as<const Name>(), number));
});
PAVO_DEFINE(Typeof, typeOf);

} // namespace pavo::builtins
