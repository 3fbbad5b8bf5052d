// Fast paths for flat maps with keyword keys: records, and leaves of packed keywords. A field's
// position comes from the map's type, or from a table for a constant key, or else from a scan.
// A key may also be a symbol, so that a table by `typeof` is as quick.
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"
#include "runtime/collections/sorted_leaf.h"
#include <llvm/IR/MDBuilder.h>

namespace pavo::codegen {
namespace {

constexpr Word kRecord = tags::shape(Kind::Map, record::kLayout);
constexpr Word kPacked = tags::shape(Kind::Map, Layout::Keywords);

// Copies a shared record of `count` fields. One call keeps an update small, and LLVM inlines those
// that are sure to happen.
llvm::Function* recordCopier(ModuleEmitter& module, Word count) {
  const std::string name = "pavo_copy_record." + std::to_string(count);
  if (llvm::Function* existing = module.module.getFunction(name)) {
    return existing;
  }
  DatumBuilder ir(module.module.getContext());
  llvm::Function* copier = module.runtime.newFunction(
      llvm::FunctionType::get(ir.getPtrTy(), {ir.getPtrTy()}, false), name);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", copier));
  llvm::Value* copy = module.runtime.allocate(ir, count * sizeof(Value), Contents::Pointers, true);
  for (Word index = 0; index < count; ++index) {
    Datum field = ir.loadValue(ir.wordAt(copier->getArg(0), 2 * index), Memory::Fields);
    field.tag = ir.without(field.tag, tags::kOwned);
    ir.storeValue(field, ir.wordAt(copy, 2 * index), Memory::Fields);
  }
  ir.CreateRet(copy);
  return copier;
}

// The least index below `count` that matches.
llvm::Value* findFirst(DatumBuilder& ir, llvm::Value* count,
                       llvm::function_ref<llvm::Value*(llvm::Value*)> matches,
                       llvm::BasicBlock* absent) {
  llvm::BasicBlock* before = ir.GetInsertBlock();
  llvm::BasicBlock* loop = ir.newBlock("field");
  llvm::BasicBlock* found = ir.newBlock();
  ir.CreateBr(loop);
  ir.SetInsertPoint(loop);
  llvm::PHINode* index = ir.CreatePHI(ir.getInt64Ty(), 2);
  index->addIncoming(ir.word(0), before);
  ir.expect(ir.CreateICmpULT(index, count), absent);
  index->addIncoming(ir.CreateAdd(index, ir.word(1)), ir.GetInsertBlock());
  ir.CreateCondBr(matches(index), found, loop);
  ir.SetInsertPoint(found);
  return index;
}

llvm::Value* offsetInLeaf(DatumBuilder& ir, llvm::Value* tag, Layout layout,
                          llvm::Value* position) {
  llvm::Value* capacity = ir.CreateAdd(ir.flatCount(tag), ir.room(tag));
  llvm::Value* keys = ir.CreateMul(capacity, ir.word(sorted::keyWidth(layout) / sizeof(Word)));
  return ir.CreateAdd(keys, ir.CreateShl(position, 1));
}

// Takes a leaf of packed keywords and a key, and gives the offset of its slot, or 0. Most maps with
// a constant key are records, so this case is not worth a loop at each access.
llvm::Function* packedFinder(ModuleEmitter& module) {
  constexpr llvm::StringLiteral kName = "pavo_find_packed";
  if (llvm::Function* existing = module.module.getFunction(kName)) {
    return existing;
  }
  DatumBuilder ir(module.module.getContext());
  llvm::Type* word = ir.getInt64Ty();
  llvm::Function* finder = module.runtime.newFunction(
      llvm::FunctionType::get(word, {word, ir.getPtrTy(), word}, false), kName);
  finder->addFnAttr(llvm::Attribute::NoInline);
  finder->setOnlyReadsMemory();
  finder->setWillReturn();
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", finder));
  llvm::BasicBlock* absent = ir.newBlock("absent");
  llvm::Value* tag = finder->getArg(0);
  llvm::Value* position =
      scanWords(ir, finder->getArg(1), ir.flatCount(tag), finder->getArg(2), absent);
  ir.CreateRet(offsetInLeaf(ir, tag, Layout::Keywords, position));
  ir.SetInsertPoint(absent);
  ir.CreateRet(ir.word(0));
  return finder;
}

class RecordEmitter {
public:
  explicit RecordEmitter(Primitive& primitive)
      : primitive_(primitive), ir_(primitive.ir), module_(primitive.function.module),
        map_(ir_.box(primitive.arguments[0])), type_(primitive.typeOf(0)) {
    if (const flow::Operand& key = primitive.call.operands[1]; key.isConstant(Kind::Keyword)) {
      constantKey_ = key.constant.as<const Name>();
      field_ = type_.fieldOf(key.constant);
    }
    if (field_) {
      knownTag_ = module_.constants.shapes.tagFor(type_.fieldNames);
    }
  }

  bool hasField() {
    findSlot(primitive_.blockGiving(Datum::boolean(ir_.getFalse())));
    return primitive_.give(Datum::boolean(ir_.getTrue()));
  }

  bool getField() {
    llvm::Value* offset = knownTag_ ? knownSlot()
                          : primitive_.hasDefault()
                              ? findSlot(primitive_.blockGiving(primitive_.arguments[2]))
                              : findSlot(primitive_.slowPath());
    llvm::Value* slot = wordOf(map_.payload, offset);
    return primitive_.giveSlot(
        map_, [&](Access access) { return loadSlot(ir_, slot, Memory::Fields, map_.tag, access); });
  }

  bool setField() {
    llvm::Value* offset = knownTag_ ? knownSlot() : findSlot(primitive_.slowPath());
    Join payload(ir_, Rep::Int);
    primitive_.unlessOwned(map_, [&] { payload.add(Datum::integer(copyOfRecord())); });
    payload.add(Datum::integer(map_.payload));
    llvm::Value* owned = payload.finish().payload;

    llvm::Value* slot = wordOf(owned, offset);
    const Datum value = ir_.box(primitive_.arguments[2]);
    const KindSet old = field_ ? type_.fields[*field_]->kinds : KindSet::any();
    const KindSet kinds = old | primitive_.typeOf(2).kinds;
    if (!kinds.isSingle() || !kinds.within(KindSet::numbers())) {
      ir_.store(value.tag, slot, Memory::Fields);
    }
    ir_.store(value.payload, ir_.wordAt(slot, 1), Memory::Fields);
    llvm::Value* tag = ir_.CreateOr(knownTag_ ? ir_.word(*knownTag_) : map_.tag, tags::kOwned);
    return primitive_.give(Datum::tagged(tag, owned));
  }

private:
  llvm::Value* wordOf(llvm::Value* payload, llvm::Value* offset) {
    return ir_.CreateInBoundsGEP(ir_.getInt64Ty(), ir_.pointer(Datum::integer(payload)), offset);
  }

  llvm::Value* copyOfRecord() {
    if (knownTag_) {
      llvm::Function* copier = recordCopier(module_, type_.fields.size());
      return ir_.address(ir_.CreateCall(copier, {ir_.pointer(map_)}));
    }
    primitive_.guard(hasShape(kRecord));
    return module_.runtime.call(ir_, "pavo_copy_record", ir_.getInt64Ty(),
                                {map_.tag, map_.payload});
  }

  llvm::Value* hasShape(Word shape) { return ir_.hasBits(map_.tag, tags::kShapeMask, shape); }

  // These two give the slot's offset from the payload, in words.
  llvm::Value* knownSlot() {
    if (!type_.is(Kind::Map)) {
      ir_.expect(ir_.hasKind(map_, Kind::Map), primitive_.errorPath());
    }
    return ir_.word(2 * *field_);
  }

  llvm::Value* findSlot(llvm::BasicBlock* absent) {
    Join offset(ir_, Rep::Int);
    if (!primitive_.typeOf(1).is(Kind::Keyword)) {
      findAmongAnyKeys(offset, absent);
    }
    llvm::BasicBlock* isRecord = ir_.newBlock("record");
    llvm::BasicBlock* isOther = ir_.newBlock();
    if (constantKey_ != nullptr) {
      ir_.CreateCondBr(hasShape(kRecord), isRecord, isOther,
                       llvm::MDBuilder(ir_.getContext()).createLikelyBranchWeights());
      primitive_.function.slowPaths.push_back(isOther);
    } else {
      ir_.CreateCondBr(hasShape(kRecord), isRecord, isOther);
    }

    ir_.SetInsertPoint(isRecord);
    offset.add(Datum::integer(ir_.CreateShl(positionInShape(absent), 1)));

    ir_.SetInsertPoint(isOther);
    primitive_.guard(hasShape(kPacked));
    offset.add(Datum::integer(findPacked(absent)));
    return offset.finish().payload;
  }

  llvm::Value* findPacked(llvm::BasicBlock* absent) {
    if (constantKey_ == nullptr) {
      return offsetInLeaf(ir_, map_.tag, Layout::Keywords, scan(ir_.pointer(map_), absent));
    }
    llvm::Value* offset = ir_.CreateCall(
        packedFinder(module_), {map_.tag, ir_.pointer(map_), primitive_.arguments[1].payload});
    ir_.expect(ir_.CreateIsNotNull(offset), absent);
    return offset;
  }

  // Goes on for a leaf of any other layout, and a key that is a keyword.
  void findAmongAnyKeys(Join& offset, llvm::BasicBlock* absent) {
    const Datum key = primitive_.arguments[1];
    llvm::BasicBlock* isMixed = ir_.newBlock("any_keys");
    llvm::BasicBlock* isOther = ir_.newBlock();
    ir_.CreateCondBr(hasShape(tags::shape(Kind::Map, Layout::Values)), isMixed, isOther);

    ir_.SetInsertPoint(isMixed);
    const auto matches = [&](llvm::Value* index) {
      const Datum other = ir_.loadValue(ir_.valueAt(ir_.pointer(map_), index), Memory::Fields);
      return ir_.CreateAnd(ir_.CreateICmpEQ(other.payload, key.payload),
                           ir_.CreateICmpEQ(other.tag, key.tag));
    };
    llvm::Value* position = findFirst(ir_, ir_.flatCount(map_.tag), matches, absent);
    offset.add(Datum::integer(offsetInLeaf(ir_, map_.tag, Layout::Values, position)));

    ir_.SetInsertPoint(isOther);
    primitive_.guard(ir_.hasKind(key, Kind::Keyword));
  }

  llvm::Value* positionInShape(llvm::BasicBlock* absent) {
    Shapes& shapes = module_.constants.shapes;
    const auto entryIn = [&](llvm::Constant* table, llvm::Type* type) {
      return ir_.CreateLoad(type, ir_.CreateInBoundsGEP(type, table, ir_.room(map_.tag)));
    };
    if (constantKey_ == nullptr) {
      return scan(entryIn(shapes.keyLists(), ir_.getPtrTy()), absent);
    }
    llvm::Value* position = entryIn(shapes.positionsOf(constantKey_), ir_.getInt8Ty());
    ir_.expect(ir_.CreateICmpNE(position, ir_.getInt8(Shapes::kAbsent)), absent);
    return ir_.toWord(position);
  }

  // Keywords are interned and leaves are small, so comparing addresses beats a search by order.
  llvm::Value* scan(llvm::Value* keys, llvm::BasicBlock* absent) {
    return scanWords(ir_, keys, ir_.flatCount(map_.tag), primitive_.arguments[1].payload, absent);
  }

  Primitive& primitive_;
  DatumBuilder& ir_;
  ModuleEmitter& module_;
  Datum map_;
  const flow::Type& type_;
  const Name* constantKey_ = nullptr;
  std::optional<std::size_t> field_; // the key's position in the type
  std::optional<Word> knownTag_;     // of a record of that type
};

} // namespace

llvm::Value* scanWords(DatumBuilder& ir, llvm::Value* words, llvm::Value* count, llvm::Value* word,
                       llvm::BasicBlock* absent) {
  const auto matches = [&](llvm::Value* index) {
    llvm::Value* place = ir.CreateGEP(ir.getInt64Ty(), words, index);
    return ir.CreateICmpEQ(ir.load(ir.getInt64Ty(), place, Memory::Fields), word);
  };
  return findFirst(ir, count, matches, absent);
}

bool emitRecordPrimitive(Primitive& primitive) {
  if (primitive.function.isLean() || primitive.arguments.size() < 2 ||
      !primitive.typeOf(1).kinds.within({Kind::Keyword, Kind::Symbol})) {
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
