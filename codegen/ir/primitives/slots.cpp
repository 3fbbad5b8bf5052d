#include "codegen/ir/primitives/slots.h"

namespace pavo::codegen {

llvm::SmallVector<Layout, 4> Slots::likelyLayouts(Kind kind, const flow::Type& type) {
  if (kind == Kind::String || kind == Kind::Bytes) {
    return {Layout::Octets};
  }
  const flow::Type& items = kind == Kind::Set ? *type.keys : *type.items;
  llvm::SmallVector<Layout, 4> layouts;
  if (repOf(items) == Rep::Tagged) {
    layouts.push_back(Layout::Values);
  }
  const auto consider = [&](Layout layout, KindSet kinds) {
    const auto mayFit = [&](const flow::Type* field) { return field->kinds.overlaps(kinds); };
    if (mayFit(&items) && llvm::all_of(type.fields, mayFit)) {
      layouts.push_back(layout);
    }
  };
  consider(Layout::Ints, Kind::Int);
  if (kind != Kind::Set) {
    consider(Layout::Floats, Kind::Float);
    consider(Layout::Bools, KindSet::bools());
  }
  return layouts;
}

Word Slots::width() const {
  if (layout_ == Layout::Bools || layout_ == Layout::Octets) {
    return 1;
  }
  return layout_ == Layout::Values ? sizeof(Value) : sizeof(Word);
}

KindSet Slots::itemKinds() const {
  switch (layout_) {
  case Layout::Ints:
    return Kind::Int;
  case Layout::Floats:
    return Kind::Float;
  case Layout::Bools:
    return KindSet::bools();
  case Layout::Octets:
    return kind_ == Kind::String ? Kind::Char : Kind::Int;
  default:
    return KindSet::any();
  }
}

llvm::Value* Slots::address(llvm::Value* first, llvm::Value* index) const {
  return ir_.CreateInBoundsGEP(llvm::ArrayType::get(ir_.getInt8Ty(), width()), first, index);
}

Datum Slots::load(const Datum& collection, llvm::Value* index, Access access) const {
  llvm::Value* slot = address(ir_.pointer(collection), index);
  switch (layout_) {
  case Layout::Ints:
    return Datum::integer(ir_.load(ir_.getInt64Ty(), slot, Memory::Packed));
  case Layout::Floats:
    return Datum::real(ir_.load(ir_.getDoubleTy(), slot, Memory::Packed), false);
  case Layout::Bools:
    return Datum::boolean(ir_.CreateIsNotNull(ir_.load(ir_.getInt8Ty(), slot, Memory::Packed)));
  case Layout::Octets: {
    llvm::Value* octet = ir_.toWord(ir_.load(ir_.getInt8Ty(), slot, Memory::Packed));
    return kind_ == Kind::String ? Datum::tagged(ir_.word(tags::shape(Kind::Char)), octet)
                                 : Datum::integer(octet);
  }
  default:
    return loadSlot(ir_, slot, Memory::Slots, collection.tag,
                    kind_ == Kind::Set ? Access::Peek : access);
  }
}

llvm::Value* Slots::fits(const Datum& item, const flow::Type& type) const {
  llvm::Value* hasKind = type.kinds.within(itemKinds()) ? nullptr : ir_.hasKind(item, itemKinds());
  if (layout_ != Layout::Octets) {
    return hasKind;
  }
  const Word limit = kind_ == Kind::String ? 0x80 : 0x100;
  llvm::Value* isSmall = ir_.CreateICmpULT(ir_.box(item).payload, ir_.word(limit));
  return hasKind != nullptr ? ir_.CreateAnd(hasKind, isSmall) : isSmall;
}

void Slots::store(llvm::Value* first, llvm::Value* index, const Datum& item) const {
  llvm::Value* slot = address(first, index);
  if (layout_ == Layout::Values) {
    return ir_.storeValue(item, slot, Memory::Slots);
  }
  llvm::Value* bare =
      layout_ == Layout::Floats
          ? ir_.withoutNegativeZero(ir_.convert(item, Rep::Float))
          : ir_.convert(item, layout_ == Layout::Bools ? Rep::Bool : Rep::Int).payload;
  ir_.store(width() == 1 ? ir_.CreateZExtOrTrunc(bare, ir_.getInt8Ty()) : bare, slot,
            Memory::Packed);
}

Datum loadSlot(DatumBuilder& ir, llvm::Value* slot, Memory memory, llvm::Value* ownerTag,
               Access access) {
  Datum item = ir.loadValue(slot, memory);
  if (access == Access::Peek) {
    return item;
  }
  if (access == Access::Take) {
    // The slot may keep its bit, as nobody reads it again along an owned path.
    item.tag = ir.CreateAnd(item.tag, ir.CreateOr(ownerTag, ~tags::kOwned));
    return item;
  }
  // Constants are read-only, so the slot is written only if it has the bit.
  llvm::Value* sharedTag = ir.without(item.tag, tags::kOwned);
  llvm::BasicBlock* disown = ir.newBlock("disown");
  ir.expect(ir.hasBits(item.tag, tags::kOwned, 0), disown);
  llvm::BasicBlock* after = ir.GetInsertBlock();
  ir.SetInsertPoint(disown);
  ir.store(sharedTag, slot, memory);
  ir.CreateBr(after);
  ir.SetInsertPoint(after);
  return Datum::tagged(sharedTag, item.payload);
}

} // namespace pavo::codegen
