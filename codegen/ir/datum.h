// A Pavo value in registers, and the instructions that take one apart or move it to memory.
#pragma once

#include "codegen/flow/types/type.h"

#include <llvm/IR/IRBuilder.h>

namespace pavo::codegen {

// A value whose type is known to be a bool, an int or a float needs no tag.
enum class Rep : std::uint8_t { Bool, Int, Float, Tagged };

Rep repOf(const flow::Type& type);

struct Datum {
  Rep rep = Rep::Tagged;
  llvm::Value* tag = nullptr;     // only if Tagged
  llvm::Value* payload = nullptr; // i1, i64, double or i64
  // A negative zero may stay in a register until something could observe it.
  bool mayBeNegativeZero = false;

  static Datum boolean(llvm::Value* bit) { return {Rep::Bool, nullptr, bit}; }
  static Datum integer(llvm::Value* word) { return {Rep::Int, nullptr, word}; }
  static Datum real(llvm::Value* number, bool mayBeNegativeZero = true) {
    return {Rep::Float, nullptr, number, mayBeNegativeZero};
  }
  static Datum tagged(llvm::Value* tag, llvm::Value* payload) {
    return {Rep::Tagged, tag, payload};
  }
};

// Kinds of memory that never overlap, which LLVM cannot tell from addresses kept in payloads.
enum class Memory : std::uint8_t {
  Slots,  // whole Values in sequences and sets, and the headers of branches
  Packed, // bare items
  Fields, // the keys and values of maps
  Closures,
  Variables,
  Cells,
  Runtime,
  Foreign, // what `c-load` and `c-store` reach
};

class DatumBuilder : public llvm::IRBuilder<> {
public:
  explicit DatumBuilder(llvm::LLVMContext& context) : IRBuilder(context) {}

  llvm::ConstantInt* word(Word bits) { return getInt64(bits); }
  llvm::Type* payloadType(Rep rep);
  llvm::StructType* pairType() { return llvm::StructType::get(getInt64Ty(), getInt64Ty()); }

  // To a bare rep only if the value is known to fit it.
  Datum convert(const Datum& datum, Rep rep);
  Datum box(const Datum& datum) { return convert(datum, Rep::Tagged); }
  llvm::Value* withoutNegativeZero(const Datum& number);
  llvm::Value* toPair(const Datum& datum);
  Datum fromPair(llvm::Value* pair);

  // The payload last, after a tag if it has one.
  void appendParts(const Datum& datum, llvm::SmallVectorImpl<llvm::Value*>& parts);
  void appendPartTypes(Rep rep, llvm::SmallVectorImpl<llvm::Type*>& types);
  static Datum takeParts(Rep rep, llvm::ArrayRef<llvm::Value*>& parts);

  // Any part of a datum as a word, and back.
  llvm::Value* toWord(llvm::Value* part);
  llvm::Value* fromWord(llvm::Value* word, llvm::Type* type);

  llvm::Value* isTruthy(const Datum& datum);
  llvm::Value* hasKind(const Datum& datum, KindSet kinds);
  llvm::Value* hasBits(llvm::Value* tag, Word mask, Word bits);
  llvm::Value* isFlatAscii(llvm::Value* tag) {
    return hasBits(tag, tags::kShapeMask, tags::shape(Kind::String, Layout::Octets));
  }
  llvm::Value* isThrown(llvm::Value* tag) { return hasBits(tag, tags::kThrown, tags::kThrown); }
  llvm::Value* without(llvm::Value* tag, Word bits) { return CreateAnd(tag, ~bits); }
  llvm::Value* flatCount(llvm::Value* tag) { return CreateLShr(tag, tags::kCountShift); }
  llvm::Value* room(llvm::Value* tag);
  llvm::Value* pointer(const Datum& datum) { return CreateIntToPtr(datum.payload, getPtrTy()); }
  llvm::Value* address(llvm::Value* pointer) { return CreatePtrToInt(pointer, getInt64Ty()); }

  // The same word, of which LLVM then knows nothing, not even that it could be had earlier.
  llvm::Value* conceal(llvm::Value* word);

  llvm::Value* wordAt(llvm::Value* base, Word index);
  llvm::Value* valueAt(llvm::Value* base, llvm::Value* index);
  llvm::MDNode* aliasTag(Memory memory);
  llvm::Value* load(llvm::Type* type, llvm::Value* address, Memory memory);
  void store(llvm::Value* value, llvm::Value* address, Memory memory);
  Datum loadValue(llvm::Value* address, Memory memory);
  void storeValue(const Datum& datum, llvm::Value* address, Memory memory);

  llvm::BasicBlock* newBlock(const llvm::Twine& name = "");
  void branchUnlikely(llvm::Value* condition, llvm::BasicBlock* rare, llvm::BasicBlock* usual);
  // Goes on in a new block if `condition` holds, as it nearly always does.
  void expect(llvm::Value* condition, llvm::BasicBlock* otherwise);
};

// Merges the values of several paths.
class Join {
public:
  Join(DatumBuilder& ir, Rep rep) : ir_(ir), rep_(rep) {}

  // Ends the current block.
  void add(const Datum& datum);
  // Goes on after all the paths.
  Datum finish();

private:
  DatumBuilder& ir_;
  Rep rep_;
  llvm::SmallVector<std::pair<Datum, llvm::BasicBlock*>, 4> paths_;
};

} // namespace pavo::codegen
