// A call of a builtin. A fast path covers the common case inline, and leaves every other to the
// runtime's implementation, which is the only one that has to be complete: it makes the errors too.
#pragma once

#include "codegen/ir/function_emitter.h"

namespace pavo::codegen {

class Primitive {
public:
  Primitive(FunctionEmitter& function, const flow::Instruction& call,
            llvm::SmallVector<Datum, 6> arguments);

  Datum emit();

  FunctionEmitter& function;
  DatumBuilder& ir;
  const flow::Instruction& call;
  const llvm::SmallVector<Datum, 6> arguments;

  BuiltinId id() const { return call.builtin->id; }
  const flow::Type& typeOf(std::size_t index) const {
    return function.typeOf(call.operands[index]);
  }
  bool hasDefault() const { return call.builtin->hasDefault(arguments.size()); }
  llvm::Value* site() const { return function.site(call.origin); }

  // Where the runtime takes over, and where it does if it is certain to throw.
  llvm::BasicBlock* slowPath();
  llvm::BasicBlock* errorPath();
  void guard(llvm::Value* condition) { ir.expect(condition, slowPath()); }
  void guardAgainstOverflow(llvm::Value* fits);
  // A guard for a case that is no likelier than the others, so neither path counts as slow. Gives
  // the block that calls the runtime.
  llvm::BasicBlock* callRuntimeUnless(llvm::Value* condition);

  // An argument that the builtin would reject if it were of another kind.
  Datum argumentAs(std::size_t index, Kind kind);
  llvm::Value* intArgument(std::size_t index) { return argumentAs(index, Kind::Int).payload; }

  // Emits the path for a shared collection, and goes on with an owned one.
  void unlessOwned(const Datum& collection, llvm::function_ref<void()> emit);
  // Ends a path with what `load` finds in a slot of the collection.
  bool giveSlot(const Datum& collection, llvm::function_ref<Datum(Access)> load);

  // Ends a path. Always true, for a fast path to return.
  bool give(const Datum& result);
  // A new block that ends the call with this result.
  llvm::BasicBlock* blockGiving(const Datum& result);

private:
  Datum callRuntime(bool isCold);

  Join result_;
  llvm::BasicBlock* slowPath_ = nullptr;
  llvm::BasicBlock* errorPath_ = nullptr;
};

// Each emits the fast paths of the builtins that it knows, or nothing and gives false.
bool emitRehearsal(Primitive& primitive);
bool emitIntPrimitive(Primitive& primitive);
bool emitFloatPrimitive(Primitive& primitive);
bool emitArithmetic(Primitive& primitive);
bool emitComparison(Primitive& primitive);
bool emitScalarPrimitive(Primitive& primitive);
bool emitOpaquePrimitive(Primitive& primitive);
bool emitRecordPrimitive(Primitive& primitive);
bool emitStringKeyPrimitive(Primitive& primitive);
bool emitSetPrimitive(Primitive& primitive);
bool emitCollectionPrimitive(Primitive& primitive);
bool emitForeignPrimitive(Primitive& primitive);
bool emitSequenceEnd(Primitive& primitive);

// Calls the runtime directly, if the builtin is a search of a set or map.
std::optional<Datum> callSearch(Primitive& primitive);

// `+`, `-`, `*` and `/`, on arguments of the right kind.
Datum foldInts(Primitive& primitive, llvm::ArrayRef<Datum> operands);
Datum foldFloats(Primitive& primitive, llvm::ArrayRef<Datum> operands);

// The position of `word` among the `count` words of a map's leaf. Goes to `absent` if it has none.
llvm::Value* scanWords(DatumBuilder& ir, llvm::Value* words, llvm::Value* count, llvm::Value* word,
                       llvm::BasicBlock* absent);

llvm::Value* countItems(DatumBuilder& ir, const Datum& collection);
// The same for a pattern, which is most likely to meet a short array.
llvm::Value* countForPattern(FunctionEmitter& function, const Datum& collection,
                             const flow::Type& type);
// The char at `index` of argument 0, after guards that the runtime has just read near it.
Datum readFromLatestRun(Primitive& primitive, llvm::Value* index);
Datum readThroughCursor(FunctionEmitter& function, const flow::Instruction& read,
                        llvm::ArrayRef<Datum> collectionAndPosition);

} // namespace pavo::codegen
