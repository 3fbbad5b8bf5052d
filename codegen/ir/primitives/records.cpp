// Fast paths for flat maps with keyword keys.
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"

namespace pavo::codegen {
namespace {

class RecordEmitter {
public:
  explicit RecordEmitter(Primitive& primitive)
      : primitive_(primitive), ir_(primitive.ir), record_(primitive.arguments[0]) {}

  bool hasField() {
    if (!isKeyKeyword()) {
      return false;
    }
    searchField(0, giving(Datum::boolean(ir_.getFalse())));
    return primitive_.give(Datum::boolean(ir_.getTrue()));
  }

  bool getField() {
    if (!isKeyKeyword()) {
      return false;
    }
    llvm::Value* slot = field()                   ? knownField(0)
                        : primitive_.hasDefault() ? searchField(0, giving(primitive_.arguments[2]))
                                                  : searchField(0, primitive_.slowPath());
    const Access access = primitive_.chooseAccess();
    return primitive_.give(loadSlot(ir_, slot, Memory::Fields, record_.tag, access));
  }

  bool setField() {
    if (!isKeyKeyword()) {
      return false;
    }
    llvm::Value* slot =
        field() ? knownField(tags::kOwned) : searchField(tags::kOwned, primitive_.slowPath());
    const Datum value = ir_.box(primitive_.arguments[2]);
    const KindSet old = field() ? primitive_.typeOf(0).fields[*field()]->kinds : KindSet::any();
    const KindSet kinds = old | primitive_.typeOf(2).kinds;
    if (!kinds.isSingle() || !kinds.within(KindSet::numbers())) {
      ir_.store(value.tag, slot, Memory::Fields);
    }
    ir_.store(value.payload, ir_.wordAt(slot, 1), Memory::Fields);
    return primitive_.give(record_);
  }

private:
  bool isKeyKeyword() const { return primitive_.typeOf(1).is(Kind::Keyword); }

  // A block that ends the call with this result.
  llvm::BasicBlock* giving(const Datum& result) {
    const llvm::IRBuilderBase::InsertPointGuard comeBack(ir_);
    llvm::BasicBlock* block = ir_.newBlock("absent");
    ir_.SetInsertPoint(block);
    primitive_.give(result);
    return block;
  }

  std::optional<std::size_t> field() const {
    const flow::Operand& key = primitive_.call.operands[1];
    return key.variable == nullptr ? primitive_.typeOf(0).fieldOf(key.constant) : std::nullopt;
  }

  // A record's type gives the position of each key, so there is nothing to search.
  llvm::Value* knownField(Word requiredBits) {
    const Word mask = tags::kShapeMask | requiredBits | tags::kMaxRoom << tags::kRoomShift;
    const Word shape = tags::shape(Kind::Map, Layout::Keywords) | requiredBits;
    primitive_.guard(ir_.hasBits(record_.tag, mask, shape));
    return ir_.wordAt(ir_.pointer(record_), primitive_.typeOf(0).fields.size() + 2 * *field());
  }

  // Keywords are interned and records are small, so comparing addresses beats a search by order.
  llvm::Value* searchField(Word requiredBits, llvm::BasicBlock* absent) {
    llvm::Value* tag = record_.tag;
    const Word shape = tags::shape(Kind::Map, Layout::Keywords) | requiredBits;
    primitive_.guard(ir_.hasBits(tag, tags::kShapeMask | requiredBits, shape));
    llvm::Value* keys = ir_.pointer(record_);
    llvm::Value* count = ir_.flatCount(tag);
    llvm::BasicBlock* before = ir_.GetInsertBlock();
    llvm::BasicBlock* loop = ir_.newBlock("field");
    llvm::BasicBlock* found = ir_.newBlock();
    ir_.CreateBr(loop);
    ir_.SetInsertPoint(loop);
    llvm::PHINode* index = ir_.CreatePHI(ir_.getInt64Ty(), 2);
    index->addIncoming(ir_.word(0), before);
    ir_.expect(ir_.CreateICmpULT(index, count), absent);
    llvm::Value* key =
        ir_.load(ir_.getInt64Ty(), ir_.CreateGEP(ir_.getInt64Ty(), keys, index), Memory::Fields);
    index->addIncoming(ir_.CreateAdd(index, ir_.word(1)), ir_.GetInsertBlock());
    ir_.CreateCondBr(ir_.CreateICmpEQ(key, primitive_.arguments[1].payload), found, loop);
    ir_.SetInsertPoint(found);
    llvm::Value* capacity = ir_.CreateAdd(count, ir_.room(tag));
    return ir_.valueAt(ir_.CreateGEP(ir_.getInt64Ty(), keys, capacity), index);
  }

  Primitive& primitive_;
  DatumBuilder& ir_;
  Datum record_;
};

} // namespace

bool emitRecordPrimitive(Primitive& primitive) {
  if (primitive.function.isLean()) {
    return false;
  }
  switch (primitive.id()) {
  case BuiltinId::MapContains:
    return RecordEmitter(primitive).hasField();
  case BuiltinId::MapGet:
    return RecordEmitter(primitive).getField();
  case BuiltinId::MapInsert:
    return RecordEmitter(primitive).setField();
  default:
    return false;
  }
}

} // namespace pavo::codegen
