// `typeof`, and the `:hide` and `:unhide` of value types, which is all that a record needs.
#include "codegen/ir/primitives/primitive.h"
#include "runtime/value/identity.h"

namespace pavo::codegen {
namespace {

constexpr Word kAccessorTypeWord = sizeof(NativeClosure) / sizeof(Word);
constexpr Word kOpaqueTypeWord = offsetof(pavo::Opaque, type) / sizeof(Word);
constexpr Word kTypeSerialWord =
    (offsetof(OpaqueType, symbol) + offsetof(Value, payload)) / sizeof(Word);

llvm::Value* typeIn(DatumBuilder& ir, const Datum& object, Word index) {
  return ir.load(ir.getPtrTy(), ir.wordAt(ir.pointer(object), index), Memory::Closures);
}

llvm::Value* serialOf(DatumBuilder& ir, llvm::Value* type) {
  return ir.load(ir.getInt64Ty(), ir.wordAt(type, kTypeSerialWord), Memory::Closures);
}

// All the values of one value type have the same tag.
llvm::Value* tagOfValues(DatumBuilder& ir, llvm::Value* type) {
  return ir.CreateOr(ir.CreateShl(serialOf(ir, type), tags::kSerialShift),
                     tags::shape(Kind::ValueOpaque));
}

bool emitHide(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  llvm::Value* type = typeIn(ir, primitive.arguments[0], kAccessorTypeWord);
  Datum content = ir.box(primitive.arguments[1]);
  content.tag = ir.without(content.tag, tags::kOwned);
  llvm::Value* opaque = primitive.function.allocate(sizeof(pavo::Opaque), Contents::Pointers);
  ir.storeValue(content, opaque, Memory::Closures);
  ir.store(type, ir.wordAt(opaque, kOpaqueTypeWord), Memory::Closures);
  return primitive.give(Datum::tagged(tagOfValues(ir, type), ir.address(opaque)));
}

bool emitUnhide(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  llvm::Value* type = typeIn(ir, primitive.arguments[0], kAccessorTypeWord);
  const Datum opaque = ir.box(primitive.arguments[1]);
  ir.expect(ir.CreateICmpEQ(opaque.tag, tagOfValues(ir, type)), primitive.errorPath());
  return primitive.give(ir.loadValue(ir.pointer(opaque), Memory::Closures));
}

bool emitTypeof(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  ConstantPool& constants = primitive.function.module.constants;
  const Datum value = ir.box(primitive.arguments[0]);
  llvm::BasicBlock* opaque = ir.newBlock("opaque");
  llvm::BasicBlock* other = ir.newBlock("not_opaque");
  ir.CreateCondBr(ir.hasKind(value, {Kind::Opaque, Kind::ValueOpaque}), opaque, other);

  ir.SetInsertPoint(opaque);
  primitive.give(Datum::tagged(ir.word(tags::shape(Kind::Symbol)),
                               serialOf(ir, typeIn(ir, value, kOpaqueTypeWord))));

  ir.SetInsertPoint(other);
  llvm::SmallVector<llvm::Constant*> names;
  for (Word kind = 0; kind < Word(Kind::Opaque); ++kind) {
    names.push_back(llvm::cast<llvm::Constant>(constants.datum(typeKeyword(Kind(kind))).payload));
  }
  llvm::Value* name = ir.CreateGEP(ir.getInt64Ty(), constants.words(names, "type_names"),
                                   ir.CreateAnd(value.tag, tags::kKindMask));
  return primitive.give(Datum::tagged(ir.word(tags::shape(Kind::Keyword)),
                                      ir.load(ir.getInt64Ty(), name, Memory::Closures)));
}

} // namespace

bool emitOpaquePrimitive(Primitive& primitive) {
  switch (primitive.id()) {
  case BuiltinId::Hide:
    return emitHide(primitive);
  case BuiltinId::Unhide:
    return emitUnhide(primitive);
  case BuiltinId::Typeof:
    return emitTypeof(primitive);
  default:
    return false;
  }
}

} // namespace pavo::codegen
