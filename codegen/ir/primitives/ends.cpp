// Pushes, pops and slices of a flat sequence. They move its ends within its buffer, which changes
// the count and the room in the tag and, at the front, the payload.
#include "codegen/ir/primitives/layouts.h"
#include "runtime/collections/leaf_edit.h"

namespace pavo::codegen {
namespace {

constexpr Word kOneItem = Word{1} << tags::kCountShift;
constexpr Word kOneRoom = Word{1} << tags::kRoomShift;
constexpr Word kOneFront = Word{1} << tags::kFrontShift;

// The count if it is a small constant, as for the pattern `[x y & rest]`.
std::optional<Word> fewItems(llvm::Value* count) {
  constexpr Word kMost = 4;
  const auto* known = llvm::dyn_cast<llvm::ConstantInt>(count);
  return known != nullptr && known->getZExtValue() <= kMost ? std::optional(known->getZExtValue())
                                                            : std::nullopt;
}

class EndEmitter {
public:
  explicit EndEmitter(Primitive& primitive)
      : primitive_(primitive), ir_(primitive.ir), collection_(primitive.arguments[0]),
        kind_(primitive.call.builtin->parameters[0].kinds.first()) {}

  bool push() {
    const Cases cases = casesFor(primitive_, primitive_.typeOf(1));
    if (cases.empty()) {
      return false;
    }
    llvm::Value* total =
        primitive_.id() == BuiltinId::ArrPushSized ? primitive_.intArgument(2) : nullptr;
    llvm::Value* hasRoom = ir_.CreateIsNotNull(ir_.room(collection_.tag));
    if (kind_ == Kind::Array) {
      llvm::BasicBlock* full = ir_.newBlock("full");
      ir_.expect(hasRoom, full);
      const llvm::IRBuilderBase::InsertPointGuard comeBack(ir_);
      ir_.SetInsertPoint(full);
      pushFirst(cases, total);
      primitive_.function.slowPaths.push_back(full);
    } else {
      primitive_.guard(hasRoom);
    }
    llvm::Value* grown = ir_.CreateAdd(collection_.tag, ir_.word(kOneItem - kOneRoom));
    llvm::Value* count = ir_.flatCount(collection_.tag);
    dispatch(ir_, collection_.tag, tags::kOwned, cases, primitive_.slowPath(),
             [&](const Slots& slots) {
               slots.store(ir_.pointer(collection_), count, fittingItem(primitive_, slots, 1));
               primitive_.give(Datum::tagged(grown, collection_.payload));
             });
    return true;
  }

  bool pushFront() {
    const Cases cases = casesFor(primitive_, primitive_.typeOf(1));
    if (cases.empty()) {
      return false;
    }
    llvm::Value* tag = collection_.tag;
    primitive_.guard(ir_.CreateIsNotNull(ir_.CreateAnd(tag, tags::kMaxFront * kOneFront)));
    dispatch(ir_, tag, tags::kOwned, cases, primitive_.slowPath(), [&](const Slots& slots) {
      const Datum item = fittingItem(primitive_, slots, 1);
      const Datum grown = Datum::tagged(ir_.CreateAdd(tag, ir_.word(kOneItem - kOneFront)),
                                        payloadFrom(slots, ir_.word(~Word{0})));
      slots.store(ir_.pointer(grown), ir_.word(0), item);
      primitive_.give(grown);
    });
    return true;
  }

  // A shared array of whole Values may have to be copied, which is left to the runtime.
  bool pop() {
    const Cases cases = casesFor(primitive_);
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
    const Cases cases = casesFor(primitive_);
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
    const Cases cases = casesFor(primitive_);
    if (cases.empty()) {
      return false;
    }
    llvm::Value* start = primitive_.intArgument(1);
    llvm::Value* end = primitive_.intArgument(2);
    llvm::Value* count = ir_.flatCount(collection_.tag);
    llvm::Value* length = nullptr;
    llvm::Value* isTail = ir_.CreateICmpEQ(end, count);
    if (fewItems(start) && endsAtCount()) {
      length = ir_.CreateSub(count, start);
      primitive_.guard(isTail);
      primitive_.guard(ir_.CreateICmpULE(start, count));
    } else {
      length = ir_.CreateSub(end, start);
      const Word small = kind_ == Kind::Array ? limits::kSmallItems : limits::kSmallOctets;
      primitive_.guard(ir_.CreateICmpULE(start, end));
      primitive_.guard(ir_.CreateICmpULE(end, count));
      primitive_.guard(ir_.CreateOr(ir_.CreateNot(isOwned()), isTail));
      primitive_.guard(ir_.CreateOr(ir_.CreateICmpULE(count, ir_.word(limits::kLongSequence)),
                                    ir_.CreateICmpUGT(length, ir_.word(small))));
    }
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
  // Most arrays are short, so much of their cost is the first push, which gives `[]` its buffer.
  // `total` is the count that the array is expected to reach, or null.
  void pushFirst(const Cases& cases, llvm::Value* total) {
    constexpr Word kMostItems = kMaxSmallGranules * kGranule / sizeof(Value);
    primitive_.guard(ir_.CreateICmpEQ(ir_.without(collection_.tag, tags::kOwned),
                                      ir_.word(Value::empty(Kind::Array).tag)));
    if (total != nullptr) {
      primitive_.guard(ir_.CreateICmpULT(ir_.CreateSub(total, ir_.word(1)), ir_.word(kMostItems)));
    }
    const Datum& item = primitive_.arguments[1];
    const KindSet packable = KindSet::numbers() | KindSet::bools();
    // An item of any type is most often a whole Value or an int, and those cases come first.
    for (const Slots& slots : llvm::ArrayRef(cases).take_front(2)) {
      llvm::BasicBlock* next = ir_.newBlock();
      const KindSet kinds = slots.holdsValues() ? KindSet::any() - packable : slots.itemKinds();
      ir_.expect(primitive_.typeOf(1).kinds.within(kinds) ? ir_.getTrue()
                                                          : ir_.hasKind(item, kinds),
                 next);
      giveNewArray(slots, total != nullptr ? total : ir_.word(leaf::firstCapacity(slots.layout())));
      ir_.SetInsertPoint(next);
    }
    ir_.CreateBr(primitive_.slowPath());
  }

  void giveNewArray(const Slots& slots, llvm::Value* capacity) {
    llvm::Value* bytes = ir_.CreateMul(capacity, ir_.word(slots.width()));
    llvm::Value* granules =
        ir_.CreateUDiv(ir_.CreateAdd(bytes, ir_.word(kGranule - 1)), ir_.word(kGranule));
    const Contents contents = slots.holdsValues() ? Contents::Pointers : Contents::Data;
    llvm::Value* first = primitive_.function.module.runtime.takeFresh(ir_, granules, contents,
                                                                      primitive_.slowPath());
    slots.store(first, ir_.word(0), primitive_.arguments[1]);
    const Word tag = slots.shape() | tags::kOwned | tags::kWhole;
    llvm::Value* room = ir_.CreateShl(capacity, tags::kRoomShift);
    primitive_.give(Datum::tagged(ir_.CreateAdd(room, ir_.word(tag + kOneItem - kOneRoom)),
                                  ir_.address(first)));
  }

  // Whether a slice ends at the count of what it slices, as the one for `[x & rest]` does.
  bool endsAtCount() const {
    const flow::Variable* end = primitive_.call.operands[2].variable;
    const flow::Instruction* source = end != nullptr ? end->definition : nullptr;
    return source != nullptr && source->op == flow::Op::Count &&
           source->operands[0].sameAs(primitive_.call.operands[0]);
  }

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

  Primitive& primitive_;
  DatumBuilder& ir_;
  Datum collection_;
  Kind kind_;
};

} // namespace

bool emitSequenceEnd(Primitive& primitive) {
  using enum BuiltinId;
  switch (primitive.id()) {
  case ArrPush:
  case ArrPushSized:
  case StrPush:
  case BytesPush:
    return EndEmitter(primitive).push();
  case ArrPushFront:
    return EndEmitter(primitive).pushFront();
  case ArrPop:
    return EndEmitter(primitive).pop();
  case ArrPopFront:
  case StrPopFront:
  case BytesPopFront:
    return EndEmitter(primitive).popFront();
  case ArrSlice:
  case StrSlice:
  case BytesSlice:
    return EndEmitter(primitive).slice();
  default:
    return false;
  }
}

} // namespace pavo::codegen
