// Truth, chars and cells.
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"

namespace pavo::codegen {

bool emitScalarPrimitive(Primitive& primitive) {
  using enum BuiltinId;
  constexpr Word kFirstSurrogate = 0xd800;
  DatumBuilder& ir = primitive.ir;
  switch (primitive.id()) {
  case Not:
    return primitive.give(Datum::boolean(ir.CreateNot(ir.isTruthy(primitive.arguments[0]))));
  case Truthy:
    return primitive.give(Datum::boolean(ir.isTruthy(primitive.arguments[0])));
  case CharToInt:
    return primitive.give(Datum::integer(primitive.argumentAs(0, Kind::Char).payload));
  case IntToChar: {
    llvm::Value* code = primitive.intArgument(0);
    primitive.guard(ir.CreateICmpULT(code, ir.word(kFirstSurrogate)));
    return primitive.give(Datum::tagged(ir.word(tags::shape(Kind::Char)), code));
  }
  case CellGet: {
    llvm::Value* cell = ir.pointer(primitive.argumentAs(0, Kind::Cell));
    const bool mayBeOwned = primitive.call.result->type->mayBeOwned();
    return primitive.give(loadSlot(ir, cell, Memory::Cells, ir.word(tags::kOwned),
                                   mayBeOwned ? primitive.call.access : Access::Peek));
  }
  case CellSet: {
    llvm::Value* cell = ir.pointer(primitive.argumentAs(0, Kind::Cell));
    ir.storeValue(primitive.arguments[1], cell, Memory::Cells);
    return primitive.give(primitive.function.module.constants.datum(Value::nil()));
  }
  default:
    return false;
  }
}

} // namespace pavo::codegen
