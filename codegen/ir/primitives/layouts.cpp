#include "codegen/ir/primitives/layouts.h"

#include <llvm/IR/MDBuilder.h>

namespace pavo::codegen {

void dispatch(DatumBuilder& ir, llvm::Value* tag, Word requiredBits, const Cases& cases,
              llvm::BasicBlock* otherwise, llvm::function_ref<void(const Slots&)> emit,
              llvm::SmallVectorImpl<llvm::BasicBlock*>* slowPaths) {
  llvm::Value* shape = ir.CreateAnd(tag, tags::kShapeMask | requiredBits);
  for (const Slots& slots : cases) {
    llvm::Value* matches = ir.CreateICmpEQ(shape, ir.word(slots.shape() | requiredBits));
    if (&slots == &cases.back()) {
      ir.expect(matches, otherwise);
      return emit(slots);
    }
    llvm::BasicBlock* then = ir.newBlock();
    llvm::BasicBlock* next = ir.newBlock();
    // Without these weights, LLVM would make the cases a table and jump through it.
    ir.CreateCondBr(matches, then, next,
                    llvm::MDBuilder(ir.getContext()).createBranchWeights(3, 1));
    if (slowPaths != nullptr && slots.holdsValues()) {
      slowPaths->push_back(next);
    }
    ir.SetInsertPoint(then);
    emit(slots);
    ir.SetInsertPoint(next);
  }
}

void addCases(DatumBuilder& ir, Cases& cases, Kind kind, const flow::Type& collection,
              const flow::Type& item) {
  for (const Layout layout : Slots::likelyLayouts(kind, collection)) {
    if (const Slots slots(ir, kind, layout); slots.itemKinds().overlaps(item.kinds)) {
      cases.push_back(slots);
    }
  }
}

Cases casesFor(Primitive& primitive, const flow::Type& item) {
  const Builtin& builtin = *primitive.call.builtin;
  const flow::Type* type = &primitive.typeOf(0);
  // An array that is empty at first has the layout of the items that it gains.
  if (builtin.result == Kind::Array &&
      (builtin.typing == Typing::Grown || builtin.typing == Typing::Updated)) {
    type = primitive.function.module.program.types.join(type, primitive.call.result->type);
  }
  Cases cases;
  addCases(primitive.ir, cases, builtin.parameters[0].kinds.first(), *type, item);
  return cases;
}

Cases casesFor(Primitive& primitive) {
  return casesFor(primitive, *primitive.function.module.program.types.any());
}

Datum fittingItem(Primitive& primitive, const Slots& slots, std::size_t index) {
  if (llvm::Value* fits = slots.fits(primitive.arguments[index], primitive.typeOf(index))) {
    primitive.guard(fits);
  }
  return primitive.arguments[index];
}

} // namespace pavo::codegen
