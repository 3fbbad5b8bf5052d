// The items of a flat collection of one kind and layout.
#pragma once

#include "codegen/ir/datum.h"
#include "runtime/collections/branch.h"

namespace pavo::codegen {

class Slots {
public:
  Slots(DatumBuilder& ir, Kind kind, Layout layout) : ir_(ir), kind_(kind), layout_(layout) {}

  // The layouts that are worth a fast path, for a collection of this kind and type.
  static llvm::SmallVector<Layout, 4> likelyLayouts(Kind kind, const flow::Type& type);

  Word shape() const { return tags::shape(kind_, layout_); }
  Layout layout() const { return layout_; }
  bool holdsValues() const { return layout_ == Layout::Values; }
  Word width() const;
  KindSet itemKinds() const;

  Datum load(const Datum& collection, llvm::Value* index, Access access) const;
  // Null if it does for certain.
  llvm::Value* fits(const Datum& item, const flow::Type& type) const;
  void store(llvm::Value* first, llvm::Value* index, const Datum& item) const;

private:
  llvm::Value* address(llvm::Value* first, llvm::Value* index) const;

  DatumBuilder& ir_;
  Kind kind_;
  Layout layout_;
};

// Reads the whole Value at `slot`, which belongs to the collection with `ownerTag`.
Datum loadSlot(DatumBuilder& ir, llvm::Value* slot, Memory memory, llvm::Value* ownerTag,
               Access access);

} // namespace pavo::codegen
