// Fast paths for flat collections. The tag holds the kind, the layout, the owned bit and the count,
// so an access is a few tests of one register and a single load or store.
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"

#include <llvm/IR/MDBuilder.h>

namespace pavo::codegen {
namespace {

using enum BuiltinId;

constexpr Word kOneItem = Word{1} << tags::kCountShift;
constexpr Word kOneRoom = Word{1} << tags::kRoomShift;

constexpr Word kPrefetchDistance = 8;
constexpr std::size_t kMostBlocksSearched = 1000;

using Cases = std::vector<Slots>;

// Calls `emit` on a path of its own for each case, and sends other shapes to `otherwise`.
void dispatch(DatumBuilder& ir, llvm::Value* tag, Word requiredBits, const Cases& cases,
              llvm::BasicBlock* otherwise, llvm::function_ref<void(const Slots&)> emit) {
  llvm::Value* shape = ir.CreateAnd(tag, tags::kShapeMask | requiredBits);
  for (const Slots& slots : cases) {
    llvm::Value* matches = ir.CreateICmpEQ(shape, ir.word(slots.shape() | requiredBits));
    if (&slots == &cases.back()) {
      ir.expect(matches, otherwise);
      return emit(slots);
    }
    llvm::BasicBlock* then = ir.newBlock();
    llvm::BasicBlock* next = ir.newBlock();
    ir.CreateCondBr(matches, then, next);
    ir.SetInsertPoint(then);
    emit(slots);
    ir.SetInsertPoint(next);
  }
}

// The layouts of such a collection in which an item of type `item` can be.
void addCases(DatumBuilder& ir, Cases& cases, Kind kind, const flow::Type& collection,
              const flow::Type& item) {
  for (const Layout layout : Slots::likelyLayouts(kind, collection)) {
    if (const Slots slots(ir, kind, layout); slots.itemKinds().overlaps(item.kinds)) {
      cases.push_back(slots);
    }
  }
}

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
    const Cases cases = casesFor(*primitive_.call.result->type);
    if (cases.empty()) {
      return false;
    }
    llvm::Value* index = indexInRange();
    const Access access = primitive_.chooseAccess();
    dispatch(ir_, collection_.tag, 0, cases, primitive_.slowPath(), [&](const Slots& slots) {
      if (slots.shape() == tags::shape(Kind::Array) &&
          isOrderedByContent(*primitive_.call.result)) {
        prefetchAfter(index);
      }
      primitive_.give(slots.load(collection_, index, access));
    });
    return true;
  }

  bool update() {
    const Cases cases = casesFor(primitive_.typeOf(2));
    if (cases.empty()) {
      return false;
    }
    return write(cases, indexInRange(), 2, collection_.tag);
  }

  bool push() {
    const Cases cases = casesFor(primitive_.typeOf(1));
    if (cases.empty()) {
      return false;
    }
    primitive_.guard(ir_.CreateIsNotNull(ir_.room(collection_.tag)));
    llvm::Value* grown = ir_.CreateAdd(collection_.tag, ir_.word(kOneItem - kOneRoom));
    return write(cases, ir_.flatCount(collection_.tag), 1, grown);
  }

  // An owned array gets the place of the item back as room, so that a stack stays on fast paths.
  bool pop() {
    llvm::Value* tag = collection_.tag;
    const Word mask = tags::kKindMask | tags::kOwned;
    primitive_.guard(ir_.hasBits(tag, mask, tags::shape(kind_) | tags::kOwned));
    primitive_.guard(ir_.CreateIsNotNull(ir_.flatCount(tag)));
    llvm::Value* isRoomFull = ir_.CreateICmpEQ(ir_.room(tag), ir_.word(tags::kMaxRoom));
    llvm::Value* change =
        ir_.CreateSelect(isRoomFull, ir_.word(kOneItem), ir_.word(kOneItem - kOneRoom));
    return primitive_.give(Datum::tagged(ir_.CreateSub(tag, change), collection_.payload));
  }

  // An owned array that loses its end has its room to settle, which is left to the runtime.
  bool slice() {
    const Cases cases = casesFor(*primitive_.typeOf(0).items);
    if (cases.empty() || primitive_.hasDefault()) {
      return false;
    }
    llvm::Value* start = primitive_.intArgument(1);
    llvm::Value* end = primitive_.intArgument(2);
    llvm::Value* tag = collection_.tag;
    llvm::Value* dropped = ir_.CreateSub(ir_.flatCount(tag), ir_.CreateSub(end, start));
    primitive_.guard(ir_.CreateICmpULT(start, end));
    primitive_.guard(ir_.CreateICmpULE(end, ir_.flatCount(tag)));
    primitive_.guard(
        ir_.CreateOr(ir_.hasBits(tag, tags::kOwned, 0), ir_.CreateICmpEQ(end, ir_.flatCount(tag))));
    dispatch(ir_, tag, 0, cases, primitive_.slowPath(), [&](const Slots& slots) {
      llvm::Value* shorter = ir_.CreateSub(tag, ir_.CreateShl(dropped, tags::kCountShift));
      llvm::Value* offset = ir_.CreateMul(start, ir_.word(slots.width()));
      // See keep_alive.h for why this sum must stay as it is.
      llvm::Value* first = ir_.CreateAdd(ir_.conceal(collection_.payload), offset);
      primitive_.give(Datum::tagged(shorter, ir_.conceal(first)));
    });
    return true;
  }

private:
  Cases casesFor(const flow::Type& item) {
    Cases cases;
    const bool grows = primitive_.id() == ArrPush || primitive_.id() == ArrUpdate;
    const flow::Type& type = primitive_.typeOf(0);
    addCases(
        ir_, cases, kind_,
        grows ? *primitive_.function.module.program.types.join(&type, primitive_.call.result->type)
              : type,
        item);
    return cases;
  }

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

  // A tree's count reads as 0 here.
  llvm::Value* indexInRange() {
    const Datum index = primitive_.arguments[1];
    if (index.rep != Rep::Int) {
      primitive_.guard(ir_.hasKind(index, Kind::Int));
    }
    primitive_.guard(ir_.CreateICmpULT(index.payload, ir_.flatCount(collection_.tag)));
    return index.payload;
  }

  bool write(const Cases& cases, llvm::Value* index, std::size_t itemIndex, llvm::Value* newTag) {
    const Datum& item = primitive_.arguments[itemIndex];
    dispatch(ir_, collection_.tag, tags::kOwned, cases, primitive_.slowPath(),
             [&](const Slots& slots) {
               if (llvm::Value* fits = slots.fits(item, primitive_.typeOf(itemIndex))) {
                 primitive_.guard(fits);
               }
               slots.store(ir_.pointer(collection_), index, item);
               primitive_.give(Datum::tagged(newTag, collection_.payload));
             });
    return true;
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
  case ArrGet:
  case StrGet:
  case BytesGet:
    return CollectionEmitter(primitive).get();
  case ArrUpdate:
  case StrUpdate:
  case BytesUpdate:
    return CollectionEmitter(primitive).update();
  case ArrPush:
  case StrPush:
  case BytesPush:
    return CollectionEmitter(primitive).push();
  case ArrPop:
    return CollectionEmitter(primitive).pop();
  case ArrSlice:
    return CollectionEmitter(primitive).slice();
  default:
    return false;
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

Datum readThroughCursor(FunctionEmitter& function, const flow::Instruction& read,
                        llvm::ArrayRef<Datum> collectionAndPosition) {
  DatumBuilder& ir = function.ir;
  const Datum collection = ir.box(collectionAndPosition[0]);
  llvm::Value* position = ir.convert(collectionAndPosition[1], Rep::Int).payload;
  const flow::Type& type = function.typeOf(read.operands[0]);
  Join item(ir, repOf(*read.result->type));

  Cases cases;
  for (const Kind kind : {Kind::Array, Kind::String, Kind::Bytes, Kind::Set}) {
    // Where anything may come, only arrays and strings are worth their code.
    const bool isCommon = kind == Kind::Array || kind == Kind::String;
    const bool isWorthIt = type.kinds.has(kind) && (isCommon || type.kinds != KindSet::any());
    if (isWorthIt && read.op == flow::Op::CursorItem && !function.isLean()) {
      addCases(ir, cases, kind, type, *read.result->type);
    }
  }
  if (!cases.empty()) {
    llvm::BasicBlock* slow = ir.newBlock("cursor");
    dispatch(ir, collection.tag, 0, cases, slow,
             [&](const Slots& slots) { item.add(slots.load(collection, position, read.access)); });
    if (type.is(Kind::Array)) {
      function.slowPaths.push_back(slow);
    }
    ir.SetInsertPoint(slow);
  }
  const char* symbol = read.op == flow::Op::CursorItem ? "pavo_cursor_item" : "pavo_cursor_value";
  item.add(function.module.runtime.callForValue(ir, symbol,
                                                {function.cursor(*read.operands[2].variable),
                                                 collection.tag, collection.payload, position,
                                                 ir.word(Word(read.access))}));
  return item.finish();
}

} // namespace pavo::codegen
