// A search of a set or map is too long to be inline, yet short enough that the general way to call
// a builtin would add a quarter to it. So these calls pass their arguments in registers.
#include "codegen/ir/primitives/primitive.h"

namespace pavo::codegen {
namespace {

// The collection, once its kind is checked, and then the other arguments up to `count`.
llvm::SmallVector<llvm::Value*, 6> argumentWords(Primitive& primitive, std::size_t count) {
  DatumBuilder& ir = primitive.ir;
  llvm::SmallVector<llvm::Value*, 6> words;
  const Kind kind = primitive.call.builtin->parameters[0].kinds.first();
  ir.appendParts(primitive.argumentAs(0, kind), words);
  for (std::size_t index = 1; index < count; ++index) {
    const bool isGiven = index < primitive.arguments.size();
    ir.appendParts(isGiven ? ir.box(primitive.arguments[index])
                           : primitive.function.module.constants.datum(Value::nil()),
                   words);
  }
  return words;
}

Datum find(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  llvm::SmallVector<llvm::Value*, 6> words = argumentWords(primitive, 2);
  words.push_back(ir.word(Word(primitive.call.access)));
  const Datum found = primitive.function.module.runtime.callForValue(ir, "pavo_find", words);
  llvm::Value* isThere = ir.hasBits(found.tag, tags::kThrown, 0);
  if (!primitive.hasDefault()) {
    ir.expect(isThere, primitive.errorPath());
    return found;
  }
  llvm::BasicBlock* there = ir.newBlock();
  ir.CreateCondBr(isThere, there, primitive.blockGiving(primitive.arguments[2]));
  ir.SetInsertPoint(there);
  return found;
}

} // namespace

std::optional<Datum> callSearch(Primitive& primitive) {
  using enum BuiltinId;
  DatumBuilder& ir = primitive.ir;
  RuntimeCalls& runtime = primitive.function.module.runtime;
  switch (primitive.id()) {
  case MapGet:
    return find(primitive);
  case MapContains:
  case SetContains:
    return Datum::boolean(ir.CreateIsNotNull(
        runtime.call(ir, "pavo_contains", ir.getInt64Ty(), argumentWords(primitive, 2))));
  case MapInsert:
  case SetInsert:
    return runtime.callForValue(ir, "pavo_insert", argumentWords(primitive, 3));
  case MapRemove:
  case SetRemove:
    return runtime.callForValue(ir, "pavo_remove", argumentWords(primitive, 2));
  default:
    return std::nullopt;
  }
}

} // namespace pavo::codegen
