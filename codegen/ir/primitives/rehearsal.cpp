// The checks of an update that has been postponed. They are exact, so where one fails the builtin
// is sure to throw, and leaves its collection alone.
#include "codegen/ir/primitives/primitive.h"

namespace pavo::codegen {
namespace {

void expectFittingArguments(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  for (const auto& [index, argument] : llvm::enumerate(primitive.arguments)) {
    const Parameter& parameter = primitive.call.builtin->parameter(index);
    if (!primitive.typeOf(index).kinds.within(parameter.kinds)) {
      ir.expect(ir.hasKind(argument, parameter.kinds), primitive.errorPath());
    }
    if (parameter.range != Parameter::Range::Any) {
      const Word most = parameter.range == Parameter::Range::Byte ? 0xff : INT64_MAX;
      ir.expect(ir.CreateICmpULE(ir.box(argument).payload, ir.word(most)), primitive.errorPath());
    }
  }
}

llvm::Value* succeeds(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  const auto count = [&] { return countItems(ir, primitive.arguments[0]); };
  const auto key = [&] { return ir.box(primitive.arguments[1]).payload; };
  switch (primitive.call.builtin->rehearsal) {
  case Rehearsal::HasIndex:
    return ir.CreateICmpUGT(count(), key());
  case Rehearsal::HasItem:
    return ir.CreateIsNotNull(count());
  case Rehearsal::HasRoom:
    return ir.CreateICmpNE(count(), ir.word(INT64_MAX));
  case Rehearsal::HasPlace: {
    llvm::Value* size = count();
    llvm::Value* hasRoom = ir.CreateICmpNE(size, ir.word(INT64_MAX));
    return ir.CreateAnd(hasRoom, ir.CreateICmpUGE(size, key()));
  }
  case Rehearsal::Nothing:
  case Rehearsal::Impossible:
    break;
  }
  return ir.getTrue();
}

} // namespace

bool emitRehearsal(Primitive& primitive) {
  if (primitive.call.op != flow::Op::Rehearse) {
    return false;
  }
  if (primitive.call.canThrow) {
    expectFittingArguments(primitive);
    llvm::Value* condition = succeeds(primitive);
    primitive.ir.expect(condition, primitive.errorPath());
  }
  return primitive.give(primitive.function.module.constants.datum(Value::nil()));
}

} // namespace pavo::codegen
