// Closures and collection literals, allocated inline.
#include "codegen/ir/function_emitter.h"

#include "codegen/flow/types/inference.h"
#include "codegen/ir/primitives/opaques.h"
#include "codegen/ir/primitives/slots.h"
#include "runtime/collections/leaf_edit.h"

namespace pavo::codegen {
namespace {

Datum makeInRuntime(FunctionEmitter& function, Kind kind, llvm::ArrayRef<Datum> items) {
  return function.module.runtime.callNative(function.ir, {"pavo_make_collection", Word(kind)},
                                            items, nullptr, false);
}

} // namespace

Datum FunctionEmitter::makeFunction(const flow::Function& function) {
  llvm::Constant* header[] = {module.constants.address(module.entry(function)),
                              module.constants.word(function.arity)};
  static_assert(std::size(header) == kClosureHeaderWords);
  llvm::Value* closure = nullptr;
  if (closureWords(function) == kClosureHeaderWords) {
    closure = module.constants.words(header, "closure");
  } else {
    closure = allocate(closureWords(function) * sizeof(Word), Contents::Pointers);
    ir.store(module.entry(function), closure, Memory::Closures);
    ir.store(header[1], ir.wordAt(closure, 1), Memory::Closures);
  }
  llvm::Value* serial = ir.load(ir.getInt64Ty(), module.runtime.nextSerial(), Memory::Runtime);
  ir.store(ir.CreateAdd(serial, ir.word(1)), module.runtime.nextSerial(), Memory::Runtime);
  llvm::Value* tag =
      ir.CreateOr(ir.CreateShl(serial, tags::kSerialShift), tags::shape(Kind::Function));
  return Datum::tagged(tag, ir.address(closure));
}

Datum FunctionEmitter::makeCollection(const flow::Instruction& literal) {
  const Kind kind = literal.kinds.first();
  const auto items = readAll(literal.operands);
  if (literal.valueType != nullptr) {
    return makeOpaque(*this, literal, items);
  }
  if (items.empty()) {
    return module.constants.datum(Value::empty(kind));
  }
  if (flow::isRecordLiteral(literal)) {
    return makeRecord(literal, items);
  }
  const bool isSequence = kind == Kind::Array || kind == Kind::Application;
  // One item that goes on to an update is most likely the start of a longer array.
  const bool mayGrow = items.size() == 1 && literal.result->isUpdated;
  return isSequence ? makeSequence(kind, items, mayGrow) : makeInRuntime(*this, kind, items);
}

Datum FunctionEmitter::makeSequence(Kind kind, llvm::ArrayRef<Datum> items, bool mayGrow) {
  const auto allAre = [&](Rep rep) {
    return llvm::all_of(items, [&](const Datum& item) { return item.rep == rep; });
  };
  if (items.size() > flow::TypeTable::kMostFields) {
    return makeInRuntime(*this, kind, items);
  }
  const Layout layout = allAre(Rep::Int)     ? Layout::Ints
                        : allAre(Rep::Float) ? Layout::Floats
                        : allAre(Rep::Bool)  ? Layout::Bools
                                             : Layout::Values;
  const Slots slots(ir, kind, layout);
  // Room for whole Values would have to be cleared.
  const Word rows = mayGrow && !slots.holdsValues() ? leaf::firstCapacity(layout) : items.size();
  const Word tag = tags::flat(kind, layout, items.size(), rows - items.size()) | tags::kOwned;
  llvm::Value* first = allocate(rows * slots.width(),
                                layout == Layout::Values ? Contents::Pointers : Contents::Data);
  for (const auto& [index, item] : llvm::enumerate(items)) {
    slots.store(first, ir.word(index), item);
  }
  return Datum::tagged(ir.word(tag), ir.address(first));
}

Datum FunctionEmitter::makeRecord(const flow::Instruction& literal, llvm::ArrayRef<Datum> items) {
  std::vector<const Name*> keys;
  for (std::size_t index = 0; index < items.size(); index += 2) {
    keys.push_back(literal.operands[index].constant.as<const Name>());
  }
  const std::optional<Word> shared = module.constants.shapes.tagFor(keys);
  if (!shared) {
    return makeInRuntime(*this, Kind::Map, items);
  }
  const Word tag = *shared | tags::kOwned;
  llvm::Value* values = allocate(keys.size() * sizeof(Value), Contents::Pointers);
  for (Word index = 0; index < keys.size(); ++index) {
    ir.storeValue(items[2 * index + 1], ir.wordAt(values, 2 * index), Memory::Fields);
  }
  return Datum::tagged(ir.word(tag), ir.address(values));
}

} // namespace pavo::codegen
