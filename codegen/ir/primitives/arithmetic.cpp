// `+`, `-`, `*` and `/` take all ints or all floats. The result's type says which are possible.
#include "codegen/ir/primitives/primitive.h"

namespace pavo::codegen {
namespace {

// LLVM takes cubic time to relate a long chain of overflow checks to one another.
constexpr std::size_t kMostInlineTerms = 32;

Datum foldAs(Primitive& primitive, Kind kind) {
  llvm::SmallVector<Datum, 4> operands;
  for (std::size_t index = 0; index < primitive.arguments.size(); ++index) {
    operands.push_back(primitive.argumentAs(index, kind));
  }
  return kind == Kind::Int ? foldInts(primitive, operands) : foldFloats(primitive, operands);
}

} // namespace

bool emitArithmetic(Primitive& primitive) {
  const BuiltinId id = primitive.id();
  if (primitive.arguments.empty() || (id != BuiltinId::Add && id != BuiltinId::Subtract &&
                                      id != BuiltinId::Multiply && id != BuiltinId::Divide)) {
    return false;
  }
  if (primitive.arguments.size() > kMostInlineTerms) {
    return false;
  }
  const KindSet kinds = primitive.call.result->type->kinds;
  if (kinds.isSingle()) {
    return primitive.give(foldAs(primitive, kinds.first()));
  }
  if (primitive.function.isLean()) {
    return false;
  }
  DatumBuilder& ir = primitive.ir;
  llvm::BasicBlock* ints = ir.newBlock("ints");
  llvm::BasicBlock* floats = ir.newBlock("floats");
  ir.CreateCondBr(ir.hasKind(primitive.arguments[0], Kind::Int), ints, floats);
  ir.SetInsertPoint(ints);
  primitive.give(foldAs(primitive, Kind::Int));
  ir.SetInsertPoint(floats);
  const Datum sum = foldAs(primitive, Kind::Float);
  primitive.function.floatChecks.flush();
  return primitive.give(sum);
}

} // namespace pavo::codegen
