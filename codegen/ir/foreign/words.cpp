#include "codegen/ir/foreign/words.h"

#include "runtime/value/identity.h"

namespace pavo::codegen {
namespace {

using foreign::Shape;

llvm::Type* passedType(DatumBuilder& ir, foreign::Type type) {
  return type.is(Shape::Float) || type.is(Shape::Void) ? storedType(ir, type) : ir.getInt64Ty();
}

Guarded<llvm::Value*> tryPointerToWord(DatumBuilder& ir, const Datum& value) {
  llvm::Value* isPointer = ir.hasBits(value.tag, tags::kShapeMask, kPointerTag);
  llvm::Value* address = ir.CreateAdd(value.payload, ir.CreateAShr(value.tag, tags::kCountShift));
  return {ir.CreateOr(isPointer, ir.hasKind(value, Kind::Nil)),
          ir.CreateSelect(isPointer, address, ir.word(0))};
}

// Goes on where `holds` does. Elsewhere `fail` is certain to raise.
void expectOrFail(DatumBuilder& ir, llvm::Value* holds, llvm::function_ref<void()> fail) {
  llvm::BasicBlock* misfit = ir.newBlock("misfit");
  ir.expect(holds, misfit);
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(misfit);
  fail();
  ir.CreateUnreachable();
}

} // namespace

std::optional<Guarded<llvm::Value*>> tryToWord(DatumBuilder& ir, foreign::Type type,
                                               const Datum& value) {
  const Datum boxed = ir.box(value);
  switch (type.shape()) {
  case Shape::Void:
    return {{ir.getTrue(), ir.word(0)}};
  case Shape::Bool:
    return {{ir.hasKind(value, KindSet::bools()), ir.toWord(ir.isTruthy(value))}};
  case Shape::Signed:
  case Shape::Unsigned: {
    llvm::Value* wrapped = widen(ir, type, narrow(ir, type, boxed.payload));
    llvm::Value* fits = ir.CreateICmpEQ(wrapped, boxed.payload);
    return {{ir.CreateLogicalAnd(ir.hasKind(boxed, Kind::Int), fits), boxed.payload}};
  }
  case Shape::Float:
    return {{ir.hasKind(boxed, Kind::Float), boxed.payload}};
  case Shape::Pointer:
    return tryPointerToWord(ir, boxed);
  default:
    return std::nullopt;
  }
}

std::optional<Guarded<Datum>> tryFromWord(DatumBuilder& ir, foreign::Type type, llvm::Value* word) {
  switch (type.shape()) {
  case Shape::Void:
    return {{ir.getTrue(), Datum::tagged(ir.word(tags::shape(Kind::Nil)), ir.word(0))}};
  case Shape::Bool:
    return {{ir.getTrue(), Datum::boolean(ir.CreateIsNotNull(word))}};
  case Shape::Signed:
  case Shape::Unsigned:
    return {{ir.getTrue(), Datum::integer(word)}};
  case Shape::Float: {
    llvm::Value* number = ir.CreateBitCast(word, ir.getDoubleTy());
    llvm::Value* isFinite = ir.CreateFCmpOLT(ir.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, number),
                                             llvm::ConstantFP::getInfinity(ir.getDoubleTy()));
    return {{isFinite, Datum::real(number)}};
  }
  case Shape::Pointer:
    return {{ir.getTrue(), pointerFromWord(ir, word)}};
  default:
    return std::nullopt;
  }
}

Datum callWithType(ModuleEmitter& module, DatumBuilder& ir, std::string_view symbol,
                   foreign::Type type, llvm::ArrayRef<llvm::Value*> words, Raise raise) {
  llvm::SmallVector<llvm::Value*, 4> arguments;
  ir.appendParts(ir.box(module.constants.datum(type.encoding())), arguments);
  arguments.append(words.begin(), words.end());
  const Datum result = module.runtime.callForValue(ir, symbol, arguments);
  llvm::BasicBlock* thrown = ir.newBlock("thrown");
  ir.expect(ir.hasBits(result.tag, tags::kThrown, 0), thrown);
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(thrown);
  raise(result);
  return result;
}

llvm::Value* toWord(ModuleEmitter& module, DatumBuilder& ir, foreign::Type type, const Datum& value,
                    Raise raise) {
  const auto inRuntime = [&] {
    const Datum boxed = ir.box(value);
    return callWithType(module, ir, "pavo_to_c", type, {boxed.tag, boxed.payload}, raise).payload;
  };
  const std::optional<Guarded<llvm::Value*>> word = tryToWord(ir, type, value);
  if (!word) {
    return inRuntime();
  }
  expectOrFail(ir, word->holds, [&] { inRuntime(); });
  return word->result;
}

Datum fromWord(ModuleEmitter& module, DatumBuilder& ir, foreign::Type type, llvm::Value* word,
               Raise raise) {
  const auto inRuntime = [&] { return callWithType(module, ir, "pavo_from_c", type, word, raise); };
  const std::optional<Guarded<Datum>> value = tryFromWord(ir, type, word);
  if (!value) {
    return inRuntime();
  }
  if (value->holds != ir.getTrue()) {
    expectOrFail(ir, value->holds, [&] { inRuntime(); });
  }
  return value->result;
}

Datum pointerFromWord(DatumBuilder& ir, llvm::Value* address) {
  return Datum::tagged(ir.CreateSelect(ir.CreateIsNull(address), ir.word(tags::shape(Kind::Nil)),
                                       ir.word(kPointerTag)),
                       address);
}

llvm::Type* storedType(DatumBuilder& ir, foreign::Type type) {
  if (type.is(Shape::Float)) {
    return type.size() == sizeof(float) ? ir.getFloatTy() : ir.getDoubleTy();
  }
  return type.is(Shape::Void) ? ir.getVoidTy() : ir.getIntNTy(8 * type.size());
}

llvm::Value* widen(DatumBuilder& ir, foreign::Type type, llvm::Value* stored) {
  return type.is(Shape::Float) ? ir.toWord(ir.CreateFPExt(stored, ir.getDoubleTy()))
                               : ir.CreateIntCast(stored, ir.getInt64Ty(), type.is(Shape::Signed));
}

llvm::Value* narrow(DatumBuilder& ir, foreign::Type type, llvm::Value* word) {
  return type.is(Shape::Float)
             ? ir.CreateFPTrunc(ir.CreateBitCast(word, ir.getDoubleTy()), storedType(ir, type))
             : ir.CreateTrunc(word, storedType(ir, type));
}

llvm::FunctionType* prototypeOf(DatumBuilder& ir, foreign::Type function) {
  llvm::SmallVector<llvm::Type*> fixed;
  for (const foreign::Type parameter : function.parameters()) {
    fixed.push_back(passedType(ir, parameter));
  }
  const std::optional<Word> firstVariadic = function.firstVariadic();
  fixed.truncate(firstVariadic.value_or(fixed.size()));
  return llvm::FunctionType::get(passedType(ir, function.result()), fixed,
                                 firstVariadic.has_value());
}

llvm::Value* departing(const Target& target, DatumBuilder& ir, foreign::Type type,
                       llvm::Value* word) {
  if (type.is(Shape::Float)) {
    return narrow(ir, type, word);
  }
  const bool isWord32 = type.is(Shape::Unsigned) && type.size() == sizeof(std::uint32_t);
  return isWord32 && target.signExtendsUnsigned32
             ? ir.CreateSExt(narrow(ir, type, word), ir.getInt64Ty())
             : word;
}

llvm::Value* arriving(DatumBuilder& ir, foreign::Type type, llvm::Value* passed) {
  if (type.is(Shape::Void)) {
    return ir.word(0);
  }
  return widen(ir, type, type.is(Shape::Float) ? passed : narrow(ir, type, passed));
}

} // namespace pavo::codegen
