// The reads of a loop over a collection. A flat one is read inline. So is a string that is a tree,
// for as long as the reads stay in the run of ASCII that the runtime found at its last call.
#include "codegen/ir/primitives/layouts.h"
#include "runtime/abi/entry.h"
#include "runtime/collections/sequence.h"

namespace pavo::codegen {
namespace {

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

} // namespace

Datum readFromLatestRun(Primitive& primitive, llvm::Value* index) {
  DatumBuilder& ir = primitive.ir;
  const Datum string = primitive.arguments[0];
  llvm::Value* latest = primitive.function.module.runtime.latestRead();
  llvm::Value* tree = ir.load(ir.getInt64Ty(), latest, Memory::Runtime);
  primitive.guard(
      ir.hasBits(string.tag, tags::kShapeMask, tags::shape(Kind::String, Layout::Tree)));
  primitive.guard(ir.CreateICmpEQ(tree, string.payload));
  llvm::Value* run = ir.wordAt(latest, offsetof(seq::LatestRead, run) / sizeof(Word));
  return readFromRun(ir, run, index, primitive.slowPath());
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
