// Fast paths for flat collections. The tag holds the kind, the layout, the owned bit and the count,
// so an access is a few tests of one register and a single load or store.
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"
#include "runtime/abi/entry.h"
#include "runtime/collections/limits.h"
#include "runtime/collections/sequence.h"

#include <llvm/IR/MDBuilder.h>

namespace pavo::codegen {
namespace {

using enum BuiltinId;

constexpr Word kOneItem = Word{1} << tags::kCountShift;
constexpr Word kOneRoom = Word{1} << tags::kRoomShift;
constexpr Word kOneFront = Word{1} << tags::kFrontShift;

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

// The count if it is a small constant, as for the pattern `[x y & rest]`.
std::optional<Word> fewItems(llvm::Value* count) {
  constexpr Word kMost = 4;
  const auto* known = llvm::dyn_cast<llvm::ConstantInt>(count);
  return known != nullptr && known->getZExtValue() <= kMost ? std::optional(known->getZExtValue())
                                                            : std::nullopt;
}

// Goes on if the AsciiRun at `run` has that position, and gives its char.
Datum readFromRun(DatumBuilder& ir, llvm::Value* run, llvm::Value* position,
                  llvm::BasicBlock* otherwise) {
  const auto field = [&](std::size_t offset) {
    return ir.load(ir.getInt64Ty(), ir.wordAt(run, offset / sizeof(Word)), Memory::Runtime);
  };
  llvm::Value* index = ir.CreateSub(position, field(offsetof(AsciiRun, start)));
  ir.expect(ir.CreateICmpULT(index, field(offsetof(AsciiRun, count))), otherwise);
  const Datum octets = Datum::integer(field(offsetof(AsciiRun, octets)));
  return Slots(ir, Kind::String, Layout::Octets).load(octets, index, Access::Peek);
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
      if (slots.holdsValues() && isOrderedByContent(*primitive_.call.result)) {
        prefetchAfter(index);
      }
      primitive_.give(slots.load(collection_, index, access));
    });
    return true;
  }

  // A string that is a tree is read from the run that the runtime found at its last call.
  bool getChar() {
    if (allCases().empty()) {
      return false;
    }
    llvm::Value* index = primitive_.intArgument(1);
    llvm::Value* tag = collection_.tag;
    const Slots slots(ir_, Kind::String, Layout::Octets);
    llvm::BasicBlock* other = ir_.newBlock("rope");
    ir_.expect(ir_.CreateICmpULT(index, ir_.flatCount(tag)), other);
    ir_.expect(ir_.hasBits(tag, tags::kShapeMask, slots.shape()), other);
    primitive_.give(slots.load(collection_, index, Access::Peek));

    primitive_.function.slowPaths.push_back(other);
    ir_.SetInsertPoint(other);
    llvm::Value* latest = primitive_.function.module.runtime.latestRead();
    llvm::Value* tree = ir_.load(ir_.getInt64Ty(), latest, Memory::Runtime);
    primitive_.guard(ir_.hasBits(tag, tags::kShapeMask, tags::shape(Kind::String, Layout::Tree)));
    primitive_.guard(ir_.CreateICmpEQ(tree, collection_.payload));
    llvm::Value* run = ir_.wordAt(latest, offsetof(seq::LatestRead, run) / sizeof(Word));
    return primitive_.give(readFromRun(ir_, run, index, primitive_.slowPath()));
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
    if (primitive_.id() == ArrPushSized) {
      primitive_.intArgument(2);
    }
    primitive_.guard(ir_.CreateIsNotNull(ir_.room(collection_.tag)));
    llvm::Value* grown = ir_.CreateAdd(collection_.tag, ir_.word(kOneItem - kOneRoom));
    return write(cases, ir_.flatCount(collection_.tag), 1, grown);
  }

  bool pushFront() {
    const Cases cases = casesFor(primitive_.typeOf(1));
    if (cases.empty()) {
      return false;
    }
    llvm::Value* tag = collection_.tag;
    primitive_.guard(ir_.CreateIsNotNull(ir_.CreateAnd(tag, tags::kMaxFront * kOneFront)));
    dispatch(ir_, tag, tags::kOwned, cases, primitive_.slowPath(), [&](const Slots& slots) {
      guardThatItFits(slots, 1);
      const Datum grown = Datum::tagged(ir_.CreateAdd(tag, ir_.word(kOneItem - kOneFront)),
                                        payloadFrom(slots, ir_.word(~Word{0})));
      slots.store(ir_.pointer(grown), ir_.word(0), primitive_.arguments[1]);
      primitive_.give(grown);
    });
    return true;
  }

  // A shared array of whole Values may have to be copied, which is left to the runtime.
  bool pop() {
    const Cases cases = allCases();
    if (cases.empty()) {
      return false;
    }
    llvm::Value* tag = collection_.tag;
    primitive_.guard(ir_.CreateIsNotNull(ir_.flatCount(tag)));
    dispatch(ir_, tag, 0, cases, primitive_.slowPath(), [&](const Slots& slots) {
      if (slots.holdsValues()) {
        primitive_.guard(isOwned());
        forget(ir_.CreateSub(ir_.flatCount(tag), ir_.word(1)));
      }
      primitive_.give(Datum::tagged(tagWithoutLast(), collection_.payload));
    });
    return true;
  }

  // An only item goes as in `pop`, so that the payload never leaves its buffer.
  bool popFront() {
    const Cases cases = allCases();
    if (cases.empty()) {
      return false;
    }
    llvm::Value* tag = collection_.tag;
    primitive_.guard(ir_.CreateIsNotNull(ir_.flatCount(tag)));
    dispatch(ir_, tag, 0, cases, primitive_.slowPath(), [&](const Slots& slots) {
      if (slots.holdsValues()) {
        forgetFirstIfOwned(1);
      }
      llvm::BasicBlock* only = ir_.newBlock("only");
      ir_.expect(ir_.CreateICmpNE(ir_.flatCount(tag), ir_.word(1)), only);
      giveWithoutFirst(slots, ir_.word(1), ir_.word(1));
      ir_.SetInsertPoint(only);
      const Datum none = emptyOfKind();
      primitive_.give(
          Datum::tagged(ir_.CreateSelect(isOwned(), tagWithoutLast(), none.tag),
                        ir_.CreateSelect(isOwned(), collection_.payload, none.payload)));
    });
    return true;
  }

  // The runtime settles the room of an owned sequence that loses its end, and makes the copies that
  // let a buffer die.
  bool slice() {
    const Cases cases = allCases();
    if (cases.empty()) {
      return false;
    }
    llvm::Value* start = primitive_.intArgument(1);
    llvm::Value* end = primitive_.intArgument(2);
    llvm::Value* count = ir_.flatCount(collection_.tag);
    llvm::Value* length = ir_.CreateSub(end, start);
    llvm::Value* isTail = ir_.CreateICmpEQ(end, count);
    primitive_.guard(ir_.CreateICmpULE(start, end));
    primitive_.guard(ir_.CreateICmpULE(end, count));
    primitive_.guard(ir_.CreateOr(ir_.CreateNot(isOwned()), isTail));
    const Word small = kind_ == Kind::Array ? limits::kSmallItems : limits::kSmallOctets;
    primitive_.guard(ir_.CreateOr(ir_.CreateICmpULE(count, ir_.word(limits::kLongSequence)),
                                  ir_.CreateICmpUGT(length, ir_.word(small))));
    llvm::BasicBlock* nothing = ir_.newBlock("nothing");
    dispatch(ir_, collection_.tag, 0, cases, primitive_.slowPath(), [&](const Slots& slots) {
      ir_.expect(ir_.CreateIsNotNull(length), nothing);
      if (slots.holdsValues()) {
        primitive_.guard(isTail);
        forgetBefore(start);
      }
      giveWithoutFirst(slots, start, ir_.CreateSub(count, length));
    });
    ir_.SetInsertPoint(nothing);
    return primitive_.give(emptyOfKind());
  }

private:
  Cases casesFor(const flow::Type& item) {
    Cases cases;
    const BuiltinId id = primitive_.id();
    const bool grows = id == ArrPush || id == ArrPushSized || id == ArrPushFront || id == ArrUpdate;
    const flow::Type& type = primitive_.typeOf(0);
    addCases(ir_, cases, kind_, grows ? *types().join(&type, primitive_.call.result->type) : type,
             item);
    return cases;
  }

  Cases allCases() { return casesFor(*types().any()); }

  const flow::TypeTable& types() const { return primitive_.function.module.program.types; }

  // The place of the item comes back as room, so that a stack stays on fast paths.
  llvm::Value* tagWithoutLast() {
    llvm::Value* isRoomFull = ir_.CreateICmpEQ(ir_.room(collection_.tag), ir_.word(tags::kMaxRoom));
    llvm::Value* change =
        ir_.CreateSelect(isRoomFull, ir_.word(kOneItem), ir_.word(kOneItem - kOneRoom));
    return ir_.CreateSub(collection_.tag, change);
  }

  // The address of an item that exists. See keep_alive.h for why this sum must stay as it is.
  llvm::Value* payloadFrom(const Slots& slots, llvm::Value* index) {
    llvm::Value* offset = ir_.CreateMul(index, ir_.word(slots.width()));
    return ir_.conceal(ir_.CreateAdd(ir_.conceal(collection_.payload), offset));
  }

  // Starts at `start`, and has `dropped` items less.
  void giveWithoutFirst(const Slots& slots, llvm::Value* start, llvm::Value* dropped) {
    llvm::Value* tag = ir_.CreateSub(collection_.tag, ir_.CreateShl(dropped, tags::kCountShift));
    llvm::Value* payload = payloadFrom(slots, start);
    // The places come back as room. A queue soon has all that its tag can say, so a branch is well
    // predicted, where a minimum would delay every use of the tag.
    if (const std::optional<Word> freed = fewItems(start); freed && kind_ == Kind::Array) {
      llvm::Value* front = ir_.CreateAnd(collection_.tag, tags::kMaxFront * kOneFront);
      llvm::BasicBlock* full = ir_.newBlock("full");
      ir_.expect(ir_.CreateICmpULE(front, ir_.word((tags::kMaxFront - *freed) * kOneFront)), full);
      primitive_.give(Datum::tagged(ir_.CreateAdd(tag, ir_.word(*freed * kOneFront)), payload));
      ir_.SetInsertPoint(full);
    }
    primitive_.give(Datum::tagged(tag, payload));
  }

  llvm::Value* isOwned() { return ir_.hasBits(collection_.tag, tags::kOwned, tags::kOwned); }

  Datum emptyOfKind() {
    return Datum::tagged(ir_.word(Value::empty(kind_).tag | tags::kOwned), ir_.word(0));
  }

  // An owned array's buffer does not keep alive what has left the array.
  void forget(llvm::Value* index) {
    ir_.storeValue(primitive_.function.module.constants.datum(Value::nil()),
                   ir_.valueAt(ir_.pointer(collection_), index), Memory::Slots);
  }

  void forgetFirstIfOwned(Word count) {
    llvm::BasicBlock* owned = ir_.newBlock("forget");
    llvm::BasicBlock* after = ir_.newBlock();
    ir_.CreateCondBr(isOwned(), owned, after);
    ir_.SetInsertPoint(owned);
    for (Word index = 0; index < count; ++index) {
      forget(ir_.word(index));
    }
    ir_.CreateBr(after);
    ir_.SetInsertPoint(after);
  }

  void forgetBefore(llvm::Value* start) {
    if (const std::optional<Word> count = fewItems(start)) {
      forgetFirstIfOwned(*count);
    } else {
      primitive_.guard(ir_.CreateNot(isOwned()));
    }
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

  void guardThatItFits(const Slots& slots, std::size_t itemIndex) {
    if (llvm::Value* fits =
            slots.fits(primitive_.arguments[itemIndex], primitive_.typeOf(itemIndex))) {
      primitive_.guard(fits);
    }
  }

  bool write(const Cases& cases, llvm::Value* index, std::size_t itemIndex, llvm::Value* newTag) {
    const Datum& item = primitive_.arguments[itemIndex];
    dispatch(ir_, collection_.tag, tags::kOwned, cases, primitive_.slowPath(),
             [&](const Slots& slots) {
               guardThatItFits(slots, itemIndex);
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
  case StrGet:
    return CollectionEmitter(primitive).getChar();
  case ArrGet:
  case BytesGet:
    return CollectionEmitter(primitive).get();
  case ArrUpdate:
  case StrUpdate:
  case BytesUpdate:
    return CollectionEmitter(primitive).update();
  case ArrPush:
  case ArrPushSized:
  case StrPush:
  case BytesPush:
    return CollectionEmitter(primitive).push();
  case ArrPushFront:
    return CollectionEmitter(primitive).pushFront();
  case ArrPop:
    return CollectionEmitter(primitive).pop();
  case ArrPopFront:
  case StrPopFront:
  case BytesPopFront:
    return CollectionEmitter(primitive).popFront();
  case ArrSlice:
  case StrSlice:
  case BytesSlice:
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
  llvm::Value* cursor = function.cursor(*read.operands[2].variable);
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
    if (type.kinds.has(Kind::String)) {
      llvm::BasicBlock* call = ir.newBlock();
      ir.expect(ir.CreateIsNotNull(ir.load(ir.getInt64Ty(), cursor, Memory::Runtime)), call);
      llvm::Value* run = ir.wordAt(cursor, offsetof(FrameCursor, run) / sizeof(Word));
      item.add(readFromRun(ir, run, position, call));
      ir.SetInsertPoint(call);
    }
  }
  const char* symbol = read.op == flow::Op::CursorItem ? "pavo_cursor_item" : "pavo_cursor_value";
  item.add(function.module.runtime.callForValue(
      ir, symbol,
      {cursor, collection.tag, collection.payload, position, ir.word(Word(read.access))}));
  return item.finish();
}

} // namespace pavo::codegen
