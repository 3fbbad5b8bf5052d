// A fast path on a flat collection has a case for each layout that the types make likely.
#pragma once

#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"

namespace pavo::codegen {

using Cases = std::vector<Slots>;

// The layouts of such a collection in which an item of type `item` can be.
void addCases(DatumBuilder& ir, Cases& cases, Kind kind, const flow::Type& collection,
              const flow::Type& item);

// The same for argument 0 of a builtin, and for that with any item.
Cases casesFor(Primitive& primitive, const flow::Type& item);
Cases casesFor(Primitive& primitive);

// Calls `emit` on a path of its own for each case, and sends other shapes to `otherwise`. With
// `slowPaths`, the packed layouts count as slow where whole Values may come.
void dispatch(DatumBuilder& ir, llvm::Value* tag, Word requiredBits, const Cases& cases,
              llvm::BasicBlock* otherwise, llvm::function_ref<void(const Slots&)> emit,
              llvm::SmallVectorImpl<llvm::BasicBlock*>* slowPaths = nullptr);

// That argument, after a guard that it can be stored in these slots.
Datum fittingItem(Primitive& primitive, const Slots& slots, std::size_t index);

} // namespace pavo::codegen
