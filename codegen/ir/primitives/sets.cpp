// The fast path for a small set of ints, such as backtracking keeps for what it has used.
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"

namespace pavo::codegen {
namespace {

constexpr Word kMostSearchedInline = 16;

// A binary search with a fixed number of steps, and so with no branch to mispredict.
llvm::Value* containsInt(DatumBuilder& ir, const Slots& slots, const Datum& set, llvm::Value* key) {
  const auto elementAt = [&](llvm::Value* index) {
    return slots.load(set, index, Access::Peek).payload;
  };
  llvm::Value* base = ir.word(0);
  llvm::Value* count = ir.flatCount(set.tag);
  for (Word most = kMostSearchedInline; most > 1; most /= 2) {
    llvm::Value* half = ir.CreateLShr(count, 1);
    llvm::Value* middle = ir.CreateAdd(base, half);
    auto* next = llvm::cast<llvm::Instruction>(
        ir.CreateSelect(ir.CreateICmpSLE(elementAt(middle), key), middle, base));
    next->setMetadata(llvm::LLVMContext::MD_unpredictable, llvm::MDNode::get(ir.getContext(), {}));
    base = next;
    count = ir.CreateSub(count, half);
  }
  return ir.CreateICmpEQ(elementAt(base), key);
}

} // namespace

bool emitSetPrimitive(Primitive& primitive) {
  if (primitive.id() != BuiltinId::SetContains || primitive.function.isLean() ||
      primitive.arguments[1].rep != Rep::Int) {
    return false;
  }
  DatumBuilder& ir = primitive.ir;
  const Datum set = ir.box(primitive.arguments[0]);
  const Slots slots(ir, Kind::Set, Layout::Ints);
  llvm::Value* last = ir.CreateSub(ir.flatCount(set.tag), ir.word(1));
  primitive.callRuntimeUnless(ir.CreateAnd(ir.hasBits(set.tag, tags::kShapeMask, slots.shape()),
                                           ir.CreateICmpULT(last, ir.word(kMostSearchedInline))));
  return primitive.give(
      Datum::boolean(containsInt(ir, slots, set, primitive.arguments[1].payload)));
}

} // namespace pavo::codegen
