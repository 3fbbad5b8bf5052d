// The fast paths of `c-load` and `c-store`, and the two builtins that need a thunk or its record.
#include "codegen/ir/foreign/symbols.h"
#include "codegen/ir/foreign/thunks.h"
#include "codegen/ir/foreign/words.h"
#include "codegen/ir/primitives/primitive.h"
#include "runtime/foreign/block.h"
#include "runtime/value/identity.h"

#include <llvm/Support/xxhash.h>

namespace pavo::codegen {
namespace {

using foreign::Window;

// Neighbouring accesses in a function get different windows.
llvm::Value* windowFor(Primitive& primitive, Word size) {
  constexpr Word kSizeCount = 4;
  const Word turn = llvm::xxh3_64bits(primitive.ir.GetInsertBlock()->getParent()->getName()) +
                    primitive.function.accessesOfC++;
  const Word index = (turn * kSizeCount + std::countr_zero(size)) % foreign::kWindowCount;
  return primitive.ir.wordAt(primitive.function.module.runtime.variable("pavo_c_windows"),
                             index * sizeof(Window) / sizeof(Word));
}

llvm::Value* windowAllows(DatumBuilder& ir, llvm::Value* window, llvm::Value* pointer,
                          llvm::Value* offset) {
  const auto field = [&](Word at) {
    return ir.load(ir.getInt64Ty(), ir.wordAt(window, at / sizeof(Word)), Memory::Runtime);
  };
  llvm::Value* position = ir.CreateAdd(pointer, field(offsetof(Window, negatedStart)));
  llvm::Value* isCovered = ir.CreateICmpULT(position, field(offsetof(Window, pointers)));
  llvm::Value* access = ir.CreateAdd(position, offset);
  return ir.CreateAnd(isCovered, ir.CreateICmpULT(access, field(offsetof(Window, accesses))));
}

// The address that arguments 1 and 2 give, after guards that an access of this size may be made.
llvm::Value* checkedAddress(Primitive& primitive, Word size) {
  DatumBuilder& ir = primitive.ir;
  const Datum pointer = ir.box(primitive.arguments[1]);
  const Datum offset = ir.box(primitive.arguments[2]);
  primitive.guard(ir.hasBits(pointer.tag, ~Word{0}, kPointerTag));
  primitive.guard(ir.hasKind(offset, Kind::Int));

  llvm::Value* window = windowFor(primitive, size);
  llvm::BasicBlock* elsewhere = ir.newBlock("move_window");
  ir.expect(windowAllows(ir, window, pointer.payload, offset.payload), elsewhere);
  llvm::BasicBlock* allowed = ir.GetInsertBlock();
  ir.SetInsertPoint(elsewhere);
  primitive.function.module.runtime.call(ir, "pavo_move_window", ir.getVoidTy(),
                                         {window, pointer.payload, ir.word(size)});
  ir.CreateCondBr(windowAllows(ir, window, pointer.payload, offset.payload), allowed,
                  primitive.slowPath());
  ir.SetInsertPoint(allowed);
  return ir.CreateGEP(ir.getInt8Ty(), ir.pointer(pointer), offset.payload);
}

bool isNumberOrBool(foreign::Type type) {
  return type.isInteger() || type.is(foreign::Shape::Float) || type.is(foreign::Shape::Bool);
}

bool emitCLoad(Primitive& primitive, foreign::Type type) {
  if (!isNumberOrBool(type) && !type.is(foreign::Shape::Pointer)) {
    return false;
  }
  DatumBuilder& ir = primitive.ir;
  llvm::LoadInst* stored = ir.CreateAlignedLoad(
      storedType(ir, type), checkedAddress(primitive, type.size()), llvm::Align(1));
  stored->setMetadata(llvm::LLVMContext::MD_tbaa, ir.aliasTag(Memory::Foreign));
  const Guarded<Datum> value = *tryFromWord(ir, type, widen(ir, type, stored));
  primitive.guard(value.holds);
  return primitive.give(value.result);
}

// What is stored of a pointer may have to be noted in its block.
bool emitCStore(Primitive& primitive, foreign::Type type) {
  if (!isNumberOrBool(type)) {
    return false;
  }
  DatumBuilder& ir = primitive.ir;
  const Guarded<llvm::Value*> word = *tryToWord(ir, type, primitive.arguments[3]);
  primitive.guard(word.holds);
  llvm::Value* address = checkedAddress(primitive, type.size());
  ir.CreateAlignedStore(narrow(ir, type, word.result), address, llvm::Align(1))
      ->setMetadata(llvm::LLVMContext::MD_tbaa, ir.aliasTag(Memory::Foreign));
  return primitive.give(primitive.function.module.constants.datum(Value::nil()));
}

bool emitCCallback(Primitive& primitive, foreign::Declaration declaration) {
  DatumBuilder& ir = primitive.ir;
  ModuleEmitter& module = primitive.function.module;
  const Datum function = primitive.argumentAs(1, Kind::Function);
  llvm::Function* thunk = emitCallbackThunk(
      module, declaration.type(), primitive.function.typeOf(primitive.call.operands[1]).function);
  llvm::Value* address =
      module.runtime.call(ir, "pavo_keep_callback", ir.getInt64Ty(),
                          {function.tag, function.payload, thunk, primitive.site()});
  return primitive.give(Datum::tagged(ir.word(kPointerTag), address));
}

bool emitCExport(Primitive& primitive, foreign::Declaration declaration) {
  DatumBuilder& ir = primitive.ir;
  ModuleEmitter& module = primitive.function.module;
  const Datum function = primitive.argumentAs(1, Kind::Function);
  fillRecord(ir, recordOfExport(module, declaration), function, primitive.site());
  return primitive.give(module.constants.datum(Value::nil()));
}

} // namespace

bool emitForeignPrimitive(Primitive& primitive) {
  const auto constant = [&] { return primitive.call.operands[0].constant; };
  switch (primitive.id()) {
  case BuiltinId::CLoad:
    return !primitive.function.isLean() && emitCLoad(primitive, foreign::Type(constant()));
  case BuiltinId::CStore:
    return !primitive.function.isLean() && emitCStore(primitive, foreign::Type(constant()));
  case BuiltinId::CCallback:
    return emitCCallback(primitive, foreign::Declaration(constant()));
  case BuiltinId::CExport:
    return emitCExport(primitive, foreign::Declaration(constant()));
  default:
    return false;
  }
}

} // namespace pavo::codegen
