// Fast paths for a small map with string keys: the key's abbreviation is computed inline, and
// compared with each of those in the leaf (runtime/collections/sorted_leaf.h).
#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"
#include "runtime/collections/sorted_leaf.h"

namespace pavo::codegen {
namespace {

constexpr Word kMostScanned = 12;

class StringKeyEmitter {
public:
  explicit StringKeyEmitter(Primitive& primitive)
      : primitive_(primitive), ir_(primitive.ir), map_(ir_.box(primitive.arguments[0])),
        key_(ir_.box(primitive.arguments[1])), count_(ir_.flatCount(map_.tag)),
        hasKeys_(hasLayout(Layout::Values)) {
    // Large maps are as usual as small ones, so the runtime does not count as a slow path.
    llvm::Value* isSmall =
        ir_.CreateICmpULT(ir_.CreateSub(count_, ir_.word(1)), ir_.word(kMostScanned));
    runtime_ = primitive.callRuntimeUnless(
        ir_.CreateAnd(isSmall, ir_.CreateOr(hasKeys_, hasLayout(sorted::kAbbreviated))));
  }

  bool contains() {
    findSlot(primitive_.blockGiving(Datum::boolean(ir_.getFalse())));
    return primitive_.give(Datum::boolean(ir_.getTrue()));
  }

  bool get() {
    llvm::Value* slot = findSlot(
        primitive_.hasDefault() ? primitive_.blockGiving(primitive_.arguments[2]) : runtime_);
    return primitive_.give(loadSlot(ir_, slot, Memory::Fields, map_.tag, primitive_.call.access));
  }

  bool insert() {
    ir_.expect(ir_.hasBits(map_.tag, tags::kOwned, tags::kOwned), runtime_);
    llvm::Value* slot = findSlot(runtime_);
    ir_.storeValue(ir_.box(primitive_.arguments[2]), slot, Memory::Fields);
    return primitive_.give(map_);
  }

private:
  llvm::Value* hasLayout(Layout layout) {
    return ir_.hasBits(map_.tag, tags::kShapeMask, tags::shape(Kind::Map, layout));
  }

  llvm::Value* findSlot(llvm::BasicBlock* absent) {
    llvm::Value* sought = abbreviate();
    llvm::Value* rows = ir_.CreateAdd(count_, ir_.room(map_.tag));
    llvm::Value* words =
        ir_.valueAt(ir_.pointer(map_), ir_.CreateSelect(hasKeys_, rows, ir_.word(0)));
    llvm::Value* position = scanWords(ir_, words, count_, sought, absent);
    confirm(sought, position);
    return ir_.valueAt(ir_.CreateInBoundsGEP(ir_.getInt64Ty(), words, rows), position);
  }

  // A long key is taken to be the stored one only if it is the same memory, as literals are.
  void confirm(llvm::Value* sought, llvm::Value* position) {
    llvm::BasicBlock* isLong = ir_.newBlock("long_key");
    ir_.expect(ir_.hasBits(sought, abbreviation::kInexact, 0), isLong);
    llvm::BasicBlock* found = ir_.GetInsertBlock();
    ir_.SetInsertPoint(isLong);
    const Datum stored = ir_.loadValue(ir_.valueAt(ir_.pointer(map_), position), Memory::Fields);
    ir_.CreateCondBr(
        ir_.CreateAnd(ir_.CreateICmpEQ(stored.tag, ir_.without(key_.tag, tags::kOwned)),
                      ir_.CreateICmpEQ(stored.payload, key_.payload)),
        found, runtime_);
    ir_.SetInsertPoint(found);
  }

  // As `abbreviation::ofOctets`, for ASCII.
  llvm::Value* abbreviate() {
    if (const flow::Operand& key = primitive_.call.operands[1]; key.variable == nullptr) {
      return ir_.word(abbreviation::of(key.constant).word);
    }
    ir_.expect(ir_.isFlatAscii(key_.tag), runtime_);
    llvm::Value* size = ir_.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir_.flatCount(key_.tag),
                                                  ir_.word(abbreviation::kMostOctets + 1));
    llvm::Value* row = ir_.valueAt(maskAndBitsBySize(), size);
    llvm::Value* octets = ir_.CreateAnd(ir_.CreateLShr(loadPrefix(), 64 - abbreviation::kKindShift),
                                        ir_.CreateLoad(ir_.getInt64Ty(), row));
    return ir_.CreateOr(octets, ir_.CreateLoad(ir_.getInt64Ty(), ir_.wordAt(row, 1)));
  }

  // Two words for each size: the bits of an abbreviation that are octets, and all its other bits.
  llvm::Constant* maskAndBitsBySize() {
    ConstantPool& constants = primitive_.function.module.constants;
    llvm::SmallVector<llvm::Constant*> table;
    for (Int size = 0; size <= abbreviation::kMostOctets + 1; ++size) {
      const Word ones = ~(~Word{0} >> 8 * std::min(size, abbreviation::kMostOctets));
      const Word bits = abbreviation::ofOctets(Kind::String, 0, size);
      table.append(
          {ir_.word(abbreviation::ofOctets(Kind::String, ones, size) ^ bits), ir_.word(bits)});
    }
    return constants.words(table, "string_key_forms");
  }

  // Eight octets, the first one highest. They may run past the string, but not past its page, and
  // LLVM must not see which object that is. The start of a page is left to the runtime as well,
  // since an empty string may be null.
  llvm::Value* loadPrefix() {
    constexpr Word kPage = 4096;
    llvm::Value* offset = ir_.CreateAnd(ir_.CreateSub(key_.payload, ir_.word(1)), kPage - 1);
    ir_.expect(ir_.CreateICmpULT(offset, ir_.word(kPage - sizeof(Word))), runtime_);
    llvm::Value* octets = ir_.CreateAlignedLoad(
        ir_.getInt64Ty(), ir_.pointer(Datum::integer(ir_.conceal(key_.payload))), llvm::Align(1));
    const bool isBigEndian = primitive_.function.module.module.getDataLayout().isBigEndian();
    return isBigEndian ? octets : ir_.CreateUnaryIntrinsic(llvm::Intrinsic::bswap, octets);
  }

  Primitive& primitive_;
  DatumBuilder& ir_;
  Datum map_;
  Datum key_;
  llvm::Value* count_;
  llvm::Value* hasKeys_; // whether the leaf has a column of keys before its abbreviations
  llvm::BasicBlock* runtime_;
};

bool isKeyLikelyString(const Primitive& primitive) {
  const flow::Type& key = primitive.typeOf(1);
  const flow::Type& map = primitive.typeOf(0);
  return key.is(Kind::String) ||
         (key.kinds.has(Kind::String) && map.kinds.has(Kind::Map) && map.keys->is(Kind::String));
}

} // namespace

bool emitStringKeyPrimitive(Primitive& primitive) {
  using enum BuiltinId;
  const BuiltinId id = primitive.id();
  if ((id != MapContains && id != MapGet && id != MapInsert) || primitive.function.isLean() ||
      !isKeyLikelyString(primitive)) {
    return false;
  }
  StringKeyEmitter emitter(primitive);
  return id == MapContains ? emitter.contains() : id == MapGet ? emitter.get() : emitter.insert();
}

} // namespace pavo::codegen
