// Fast paths for flat collections. The tag holds the kind, the layout, the owned bit and the count,
// so an access is a few tests of one register and a single load or store.
#include "codegen/ir/primitives/layouts.h"

#include <llvm/IR/MDBuilder.h>

namespace pavo::codegen {
namespace {

using enum BuiltinId;

constexpr Word kPrefetchDistance = 8;
constexpr std::size_t kMostBlocksSearched = 1000;

// Whether a loop goes on to order the item, and may have to read what it points at for that.
bool isOrderedByContent(const flow::Variable& item) {
  const KindSet kinds = item.type->kinds;
  if (!item.repeats || !(kinds.has(Kind::String) || kinds.has(Kind::Array)) ||
      item.owner->blocks.size() > kMostBlocksSearched) {
    return false;
  }
  const auto ordersItem = [&](const flow::Instruction* use) {
    const auto mayBeLarge = [](const flow::Operand& operand) {
      return operand.variable != nullptr &&
             !operand.variable->type->kinds.within(KindSet::numbers());
    };
    return (use->is(Less) || use->is(Greater)) && llvm::all_of(use->operands, mayBeLarge) &&
           llvm::any_of(use->operands,
                        [&](const auto& operand) { return operand.variable == &item; });
  };
  return llvm::any_of(item.owner->blocks, [&](const flow::Block* block) {
    return llvm::any_of(block->code, ordersItem);
  });
}

class CollectionEmitter {
public:
  explicit CollectionEmitter(Primitive& primitive)
      : primitive_(primitive), ir_(primitive.ir), collection_(primitive.arguments[0]),
        kind_(primitive.call.builtin->parameters[0].kinds.first()) {}

  bool count() {
    return primitive_.give(Datum::integer(countItems(ir_, primitive_.argumentAs(0, kind_))));
  }

  bool get() {
    const Cases cases = casesFor(primitive_, *primitive_.call.result->type);
    if (cases.empty()) {
      return false;
    }
    llvm::Value* index = indexInRange(mayGiveDefault() ? missingItem() : nullptr);
    const auto read = [&](const Slots& slots) {
      if (slots.holdsValues() && isOrderedByContent(*primitive_.call.result)) {
        prefetchAfter(index);
      }
      const auto load = [&](Access access) { return slots.load(collection_, index, access); };
      if (slots.holdsValues()) {
        primitive_.giveSlot(collection_, load);
      } else {
        primitive_.give(load(Access::Peek));
      }
    };
    // A tuple's fields are read one after another, and one test of its layout can serve them all.
    const bool isField = primitive_.call.constantKey().has_value();
    dispatch(ir_, collection_.tag, 0, cases, primitive_.slowPath(), read,
             isField ? &primitive_.function.slowPaths : nullptr);
    return true;
  }

  // Strings outside ASCII are as usual as others, so the runtime does not count as a slow path.
  bool countOctets() {
    llvm::Value* tag = ir_.box(primitive_.arguments[0]).tag;
    primitive_.callRuntimeUnless(ir_.isFlatAscii(tag));
    return primitive_.give(Datum::integer(ir_.flatCount(tag)));
  }

  bool getChar() {
    if (casesFor(primitive_).empty()) {
      return false;
    }
    llvm::Value* index = primitive_.intArgument(1);
    const Slots slots(ir_, Kind::String, Layout::Octets);
    llvm::BasicBlock* other = ir_.newBlock("rope");
    ir_.expect(ir_.CreateICmpULT(index, ir_.flatCount(collection_.tag)), other);
    ir_.expect(ir_.hasBits(collection_.tag, tags::kShapeMask, slots.shape()), other);
    primitive_.give(slots.load(collection_, index, Access::Peek));

    primitive_.function.slowPaths.push_back(other);
    ir_.SetInsertPoint(other);
    if (mayGiveDefault()) {
      llvm::BasicBlock* rope = ir_.newBlock();
      ir_.expect(ir_.hasBits(collection_.tag, tags::kShapeMask, slots.shape()), rope);
      primitive_.give(primitive_.arguments[2]);
      ir_.SetInsertPoint(rope);
    }
    return primitive_.give(readFromLatestRun(primitive_, index));
  }

  bool update() {
    const Cases cases = casesFor(primitive_, primitive_.typeOf(2));
    if (cases.empty()) {
      return false;
    }
    llvm::Value* index = indexInRange();
    dispatch(ir_, collection_.tag, tags::kOwned, cases, primitive_.slowPath(),
             [&](const Slots& slots) {
               slots.store(ir_.pointer(collection_), index, fittingItem(primitive_, slots, 2));
               primitive_.give(collection_);
             });
    return true;
  }

private:
  // A merge or a partition would otherwise wait for each item's content in turn.
  void prefetchAfter(llvm::Value* index) {
    llvm::Value* ahead = ir_.CreateAdd(index, ir_.word(kPrefetchDistance));
    llvm::Value* exists = ir_.CreateICmpULT(ahead, ir_.flatCount(collection_.tag));
    llvm::Value* slot =
        ir_.valueAt(ir_.pointer(collection_), ir_.CreateSelect(exists, ahead, index));
    llvm::Value* content = ir_.pointer(ir_.loadValue(slot, Memory::Slots));
    // To be read, into every level of the cache, as data.
    ir_.CreateIntrinsic(llvm::Intrinsic::prefetch, {ir_.getPtrTy()},
                        {content, ir_.getInt32(0), ir_.getInt32(3), ir_.getInt32(1)});
  }

  // The types may show that the index is in range.
  bool mayGiveDefault() const {
    return primitive_.hasDefault() &&
           primitive_.typeOf(2).kinds.within(primitive_.call.result->type->kinds);
  }

  // Gives the default for an index that is out of range.
  llvm::BasicBlock* missingItem() {
    const llvm::IRBuilderBase::InsertPointGuard resume(ir_);
    const Word tree = tags::shape(Kind::Nil, Layout::Tree);
    llvm::BasicBlock* missing = ir_.newBlock("missing");
    primitive_.function.slowPaths.push_back(missing);
    ir_.SetInsertPoint(missing);
    primitive_.guard(ir_.hasKind(collection_, kind_));
    primitive_.guard(ir_.CreateNot(ir_.hasBits(collection_.tag, tree, tree)));
    primitive_.give(primitive_.arguments[2]);
    return missing;
  }

  // A tree's count reads as 0 here.
  llvm::Value* indexInRange(llvm::BasicBlock* otherwise = nullptr) {
    const Datum index = primitive_.arguments[1];
    if (index.rep != Rep::Int) {
      primitive_.guard(ir_.hasKind(index, Kind::Int));
    }
    ir_.expect(ir_.CreateICmpULT(index.payload, ir_.flatCount(collection_.tag)),
               otherwise != nullptr ? otherwise : primitive_.slowPath());
    return index.payload;
  }

  Primitive& primitive_;
  DatumBuilder& ir_;
  Datum collection_;
  Kind kind_;
};

} // namespace

bool emitCollectionPrimitive(Primitive& primitive) {
  if (primitive.function.isLean()) {
    return false;
  }
  switch (primitive.id()) {
  case ArrCount:
  case AppCount:
  case StrCount:
  case BytesCount:
  case SetCount:
  case MapCount:
    return CollectionEmitter(primitive).count();
  case StrCountUtf8:
    return CollectionEmitter(primitive).countOctets();
  case StrGet:
    return CollectionEmitter(primitive).getChar();
  case ArrGet:
  case BytesGet:
    return CollectionEmitter(primitive).get();
  case ArrUpdate:
  case StrUpdate:
  case BytesUpdate:
    return CollectionEmitter(primitive).update();
  default:
    return emitSequenceEnd(primitive);
  }
}

llvm::Value* countItems(DatumBuilder& ir, const Datum& collection) {
  const Word tree = tags::shape(Kind::Nil, Layout::Tree);
  const Datum boxed = ir.box(collection);
  llvm::BasicBlock* isTree = ir.newBlock("tree");
  ir.expect(ir.CreateNot(ir.hasBits(boxed.tag, tree, tree)), isTree);
  Join count(ir, Rep::Int);
  count.add(Datum::integer(ir.flatCount(boxed.tag)));
  ir.SetInsertPoint(isTree);
  auto* total =
      llvm::cast<llvm::LoadInst>(ir.load(ir.getInt64Ty(), ir.pointer(boxed), Memory::Slots));
  total->setMetadata(llvm::LLVMContext::MD_range,
                     llvm::MDBuilder(ir.getContext())
                         .createRange(llvm::APInt(64, 0), llvm::APInt::getSignedMinValue(64)));
  count.add(Datum::integer(total));
  return count.finish().payload;
}

// With all but the likeliest layout on a side exit, one test covers the count and every read.
llvm::Value* countForPattern(FunctionEmitter& function, const Datum& collection,
                             const flow::Type& type) {
  DatumBuilder& ir = function.ir;
  const auto layouts = Slots::likelyLayouts(Kind::Array, type);
  if (!type.is(Kind::Array) || layouts.empty() || function.isLean()) {
    return countItems(ir, collection);
  }
  llvm::BasicBlock* other = ir.newBlock("other_layout");
  ir.expect(ir.hasBits(collection.tag, tags::kShapeMask, tags::shape(Kind::Array, layouts.front())),
            other);
  Join count(ir, Rep::Int);
  count.add(Datum::integer(ir.flatCount(collection.tag)));
  function.slowPaths.push_back(other);
  ir.SetInsertPoint(other);
  count.add(Datum::integer(countItems(ir, collection)));
  return count.finish().payload;
}

} // namespace pavo::codegen
