// Puts the memory of an owned tuple, record or opaque back on a free list. A flat collection may be
// a slice of a larger allocation, which is why compiled code has lists of its own (see heap.h).
#include "codegen/ir/function_emitter.h"

#include "codegen/ir/primitives/opaques.h"
#include "codegen/ir/primitives/slots.h"
#include "runtime/collections/record.h"

namespace pavo::codegen {
namespace {

// What a value must be like to be freed.
struct Fit {
  Layout layout = Layout::Values;
  Contents contents = Contents::Pointers;
  Word granules = 0; // 0 for one for each item, however many the tag says
};

// Packed items that end halfway through a granule may have a neighbour in the other half.
std::optional<Fit> fitOfArray(const flow::Type& type) {
  const Rep rep = repOf(*type.items);
  if (rep == Rep::Tagged) {
    return Fit{};
  }
  if (rep == Rep::Bool || type.fields.empty() || type.fields.size() % 2 != 0) {
    return std::nullopt;
  }
  return Fit{rep == Rep::Int ? Layout::Ints : Layout::Floats, Contents::Data,
             type.fields.size() / 2};
}

Fit fitOfOpaque(const flow::ValueType& type) {
  const Layout layout = layoutOf(type);
  const Word width = layout == Layout::Values ? sizeof(Value) : sizeof(Word);
  return {layout, contentsOf(type),
          type.hasOneCount ? llvm::divideCeil(type.slots.size() * width, kGranule) : 0};
}

std::optional<Fit> fitOf(const flow::Instruction& free, const flow::Type& type) {
  if (const flow::ValueType* valueType = free.valueType) {
    // Packed cases of a disjunction have no one size.
    const bool isEven = valueType->hasOneCount || layoutOf(*valueType) == Layout::Values;
    return isEven ? std::optional(fitOfOpaque(*valueType)) : std::nullopt;
  }
  return free.kinds.has(Kind::Map) ? Fit{record::kLayout} : fitOfArray(type);
}

} // namespace

void FunctionEmitter::emitFree(const flow::Instruction& free) {
  const std::optional<Fit> fit = fitOf(free, typeOf(free.operands[0]));
  if (!fit || fit->granules > kMaxSmallGranules || isLean()) {
    return;
  }
  const Datum value = ir.box(read(free.operands[0]));
  llvm::Value* granules = fit->granules != 0 ? ir.word(fit->granules) : ir.flatCount(value.tag);
  llvm::Value* fits = ir.hasBits(value.tag, tags::kShapeMask | tags::kOwned,
                                 tags::shape(free.kinds.first(), fit->layout) | tags::kOwned);
  if (fit->granules == 0) { // from 1 up to the size of the largest literal
    fits = ir.CreateAnd(fits, ir.CreateICmpULT(ir.CreateSub(granules, ir.word(1)),
                                               ir.word(flow::TypeTable::kMostFields)));
  }
  llvm::BasicBlock* owned = ir.newBlock("free");
  llvm::BasicBlock* after = ir.newBlock();
  ir.CreateCondBr(fits, owned, after);
  ir.SetInsertPoint(owned);
  if (module.options.checksOwnership) {
    module.runtime.call(ir, "pavo_poison_memory", ir.getVoidTy(), {value.payload, granules});
  }
  module.runtime.free(ir, ir.pointer(value), granules, fit->contents);
  ir.CreateBr(after);
  ir.SetInsertPoint(after);
}

} // namespace pavo::codegen
