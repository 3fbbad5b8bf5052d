// The reads of a loop over a collection. A flat one is read inline. So is a string that is a tree,
// for as long as the reads stay in the run of ASCII that the runtime found at its last call, and a
// set or map, for as long as they stay in the same leaf.
#include "codegen/ir/primitives/layouts.h"
#include "runtime/abi/entry.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted_leaf.h"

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

// A row of a leaf of a set or map.
struct Row {
  Datum leaf;
  llvm::Value* index;
};

// Goes on if the collection is flat, or the cursor's leaf has that position.
Row findRow(DatumBuilder& ir, const Datum& collection, llvm::Value* position, llvm::Value* cursor,
            llvm::BasicBlock* otherwise) {
  const Word tree = tags::shape(Kind::Nil, Layout::Tree);
  llvm::BasicBlock* flat = ir.GetInsertBlock();
  llvm::BasicBlock* inTree = ir.newBlock("tree");
  llvm::BasicBlock* found = ir.newBlock("row");
  ir.CreateCondBr(ir.hasBits(collection.tag, tree, tree), inTree, found);

  ir.SetInsertPoint(inTree);
  ir.expect(ir.CreateIsNotNull(ir.load(ir.getInt64Ty(), cursor, Memory::Runtime)), otherwise);
  llvm::Value* latest = ir.wordAt(cursor, offsetof(FrameCursor, cursor) / sizeof(Word));
  const Datum leaf = ir.loadValue(latest, Memory::Runtime);
  llvm::Value* start = ir.wordAt(latest, offsetof(LatestLeaf, start) / sizeof(Word));
  llvm::Value* index = ir.CreateSub(position, ir.load(ir.getInt64Ty(), start, Memory::Runtime));
  ir.expect(ir.CreateICmpULT(index, ir.flatCount(leaf.tag)), otherwise);
  llvm::BasicBlock* inLeaf = ir.GetInsertBlock();
  ir.CreateBr(found);

  ir.SetInsertPoint(found);
  const auto either = [&](llvm::Value* ifFlat, llvm::Value* ifTree) {
    llvm::PHINode* word = ir.CreatePHI(ir.getInt64Ty(), 2);
    word->addIncoming(ifFlat, flat);
    word->addIncoming(ifTree, inLeaf);
    return word;
  };
  llvm::Value* tag = either(collection.tag, leaf.tag);
  return {Datum::tagged(tag, either(collection.payload, leaf.payload)), either(position, index)};
}

llvm::Value* hasLayout(DatumBuilder& ir, const Datum& leaf, Layout layout) {
  return ir.hasBits(leaf.tag, tags::kShapeMask & ~tags::kKindMask, tags::shape(Kind::Nil, layout));
}

// As `sorted::valuesOf`.
Datum readValue(DatumBuilder& ir, const Row& row, Access access) {
  llvm::Value* width = ir.word(sorted::keyWidth(Layout::Ints));
  for (const Layout layout : {Layout::Values, record::kLayout}) {
    width =
        ir.CreateSelect(hasLayout(ir, row.leaf, layout), ir.word(sorted::keyWidth(layout)), width);
  }
  llvm::Value* rows = ir.CreateAdd(ir.flatCount(row.leaf.tag), ir.room(row.leaf.tag));
  llvm::Value* values =
      ir.CreateInBoundsGEP(ir.getInt8Ty(), ir.pointer(row.leaf), ir.CreateMul(rows, width));
  return loadSlot(ir, ir.valueAt(values, row.index), Memory::Fields, row.leaf.tag, access);
}

// Ends the current block. Abbreviated keys have to be made again, which is left to the runtime.
void readKey(DatumBuilder& ir, const Row& row, KindSet kinds, Join& key,
             llvm::BasicBlock* otherwise) {
  const auto tryLayout = [&](Layout layout, llvm::function_ref<Datum()> read) {
    llvm::BasicBlock* then = ir.newBlock();
    llvm::BasicBlock* next = ir.newBlock();
    ir.CreateCondBr(hasLayout(ir, row.leaf, layout), then, next);
    ir.SetInsertPoint(then);
    key.add(read());
    ir.SetInsertPoint(next);
  };
  for (const auto& [kind, layout] :
       {std::pair(Kind::Int, Layout::Ints), {Kind::Keyword, Layout::Keywords}}) {
    if (kinds.has(kind)) {
      tryLayout(layout, [&] {
        llvm::Value* word = ir.CreateInBoundsGEP(ir.getInt64Ty(), ir.pointer(row.leaf), row.index);
        return Datum::tagged(ir.word(tags::shape(kind)),
                             ir.load(ir.getInt64Ty(), word, Memory::Fields));
      });
    }
  }
  if (!kinds.within({Kind::Int, Kind::Keyword})) {
    tryLayout(Layout::Values, [&] {
      return ir.loadValue(ir.valueAt(ir.pointer(row.leaf), row.index), Memory::Fields);
    });
  }
  ir.CreateBr(otherwise);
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

  const bool isSorted = type.kinds.within({Kind::Set, Kind::Map});
  if (isSorted && !function.isLean()) {
    llvm::BasicBlock* call = ir.newBlock("cursor");
    const Row row = findRow(ir, collection, position, cursor, call);
    if (read.op == flow::Op::CursorItem) {
      readKey(ir, row, read.result->type->kinds, item, call);
    } else {
      item.add(readValue(ir, row, read.access));
    }
    ir.SetInsertPoint(call);
  }

  Cases cases;
  for (const Kind kind : {Kind::Array, Kind::String, Kind::Bytes, Kind::Set}) {
    // Where anything may come, only arrays and strings are worth their code.
    const bool isCommon = kind == Kind::Array || kind == Kind::String;
    const bool isWorthIt = type.kinds.has(kind) && (isCommon || type.kinds != KindSet::any());
    if (isWorthIt && !isSorted && read.op == flow::Op::CursorItem && !function.isLean()) {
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
