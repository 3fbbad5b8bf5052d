// The slots of opaques whose types are numbered (runtime/value/identity.h), and `typeof`. Only
// compiled code makes a flat opaque, so all of a type have one layout, and need no slow path.
#include "codegen/ir/primitives/opaques.h"

#include "codegen/ir/primitives/primitive.h"
#include "codegen/ir/primitives/slots.h"
#include "runtime/value/identity.h"

namespace pavo::codegen {
namespace {

constexpr Word kTypeNumberMask = tags::kMaxRoom << tags::kRoomShift;
constexpr Word kTypeSerialWord =
    (offsetof(OpaqueType, symbol) + offsetof(Value, payload)) / sizeof(Word);

Word tagOf(const flow::ValueType& type, Word slotCount) {
  return tagOfValueType(type.number, layoutOf(type), type.isFlat ? slotCount : 0);
}

// Gives the slots of a shared opaque in new memory. One call keeps an update small.
llvm::Function* copierOf(ModuleEmitter& module, const flow::ValueType& type) {
  const std::string name = "pavo_copy_slots." + std::to_string(type.number);
  if (llvm::Function* existing = module.module.getFunction(name)) {
    return existing;
  }
  DatumBuilder ir(module.module.getContext());
  llvm::Function* copier = module.runtime.newFunction(
      llvm::FunctionType::get(ir.getPtrTy(), {ir.getInt64Ty()}, false), name);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", copier));
  const Slots slots(ir, Kind::Array, layoutOf(type));
  const Datum shared = Datum::tagged(ir.word(0), copier->getArg(0));
  llvm::Value* copy =
      module.runtime.allocate(ir, type.slots.size() * slots.width(), contentsOf(type), true);
  for (Word slot = 0; slot < type.slots.size(); ++slot) {
    slots.store(copy, ir.word(slot), slots.load(shared, ir.word(slot), Access::Take));
  }
  ir.CreateRet(copy);
  return copier;
}

Datum makeConstantOpaque(FunctionEmitter& function, const flow::Instruction& literal) {
  ConstantPool& constants = function.module.constants;
  llvm::SmallVector<llvm::Constant*> words;
  for (const flow::Operand& slot : literal.operands) {
    const Datum datum = function.ir.box(constants.datum(slot.constant));
    if (layoutOf(*literal.valueType) == Layout::Values) {
      words.push_back(llvm::cast<llvm::Constant>(datum.tag));
    }
    words.push_back(llvm::cast<llvm::Constant>(datum.payload));
  }
  return Datum::tagged(function.ir.word(tagOf(*literal.valueType, literal.operands.size())),
                       constants.address(constants.words(words, "opaque")));
}

} // namespace

Layout layoutOf(const flow::ValueType& type) {
  const auto allAre = [&](Kind kind) {
    return llvm::all_of(type.slots, [&](const flow::Type* slot) { return slot->is(kind); });
  };
  if (!type.isFlat) {
    return Layout::Values;
  }
  return allAre(Kind::Int) ? Layout::Ints : allAre(Kind::Float) ? Layout::Floats : Layout::Values;
}

// Whole Values are scanned even if all are numbers, as `all-slots` may make an owned array of them.
Contents contentsOf(const flow::ValueType& type) {
  return layoutOf(type) == Layout::Values ? Contents::Pointers : Contents::Data;
}

llvm::Value* isOfValueType(DatumBuilder& ir, const Datum& value, const flow::ValueType& type) {
  return ir.hasBits(ir.box(value).tag, tags::kKindMask | kTypeNumberMask,
                    tagOfValueType(type.number));
}

Datum makeOpaque(FunctionEmitter& function, const flow::Instruction& literal,
                 llvm::ArrayRef<Datum> items) {
  if (llvm::all_of(literal.operands, [](const auto& slot) { return slot.variable == nullptr; })) {
    return makeConstantOpaque(function, literal);
  }
  DatumBuilder& ir = function.ir;
  const flow::ValueType& type = *literal.valueType;
  const Slots slots(ir, Kind::Array, layoutOf(type));
  const Word tag = tagOf(type, items.size()) | tags::kOwned;
  llvm::Value* first = function.allocate(items.size() * slots.width(), contentsOf(type));
  for (const auto& [slot, item] : llvm::enumerate(items)) {
    slots.store(first, ir.word(slot), item);
  }
  return Datum::tagged(ir.word(tag), ir.address(first));
}

Datum getSlot(DatumBuilder& ir, const flow::Instruction& read, const Datum& opaque) {
  return Slots(ir, Kind::Array, layoutOf(*read.valueType))
      .load(ir.box(opaque), ir.word(read.operands[1].constant.payload), read.access);
}

Datum setSlot(FunctionEmitter& function, const flow::Instruction& update,
              llvm::ArrayRef<Datum> operands) {
  DatumBuilder& ir = function.ir;
  const flow::ValueType& type = *update.valueType;
  const Datum opaque = ir.box(operands[0]);
  llvm::BasicBlock* shared = ir.newBlock("shared");
  ir.expect(ir.hasBits(opaque.tag, tags::kOwned, tags::kOwned), shared);
  Join memory(ir, Rep::Int);
  memory.add(Datum::integer(opaque.payload));
  ir.SetInsertPoint(shared);
  llvm::Value* copy = ir.CreateCall(copierOf(function.module, type), {opaque.payload});
  memory.add(Datum::integer(ir.address(copy)));
  const Datum owned = memory.finish();
  Slots(ir, Kind::Array, layoutOf(type)).store(ir.pointer(owned), operands[1].payload, operands[2]);
  return Datum::tagged(ir.word(tagOf(type, type.slots.size()) | tags::kOwned), owned.payload);
}

Datum allSlots(DatumBuilder& ir, const Datum& opaque) {
  const Datum boxed = ir.box(opaque);
  llvm::Value* tag = ir.without(boxed.tag, tags::kKindMask | kTypeNumberMask);
  return Datum::tagged(ir.CreateOr(tag, tags::shape(Kind::Array)), boxed.payload);
}

bool emitOpaquePrimitive(Primitive& primitive) {
  if (primitive.id() != BuiltinId::Typeof) {
    return false;
  }
  DatumBuilder& ir = primitive.ir;
  ConstantPool& constants = primitive.function.module.constants;
  const Datum value = ir.box(primitive.arguments[0]);
  llvm::BasicBlock* opaque = ir.newBlock("opaque");
  llvm::BasicBlock* other = ir.newBlock("not_opaque");
  ir.CreateCondBr(ir.hasKind(value, {Kind::Opaque, Kind::ValueOpaque}), opaque, other);

  ir.SetInsertPoint(opaque);
  primitive.callRuntimeUnless(
      ir.CreateAnd(ir.hasKind(value, Kind::ValueOpaque), ir.CreateIsNotNull(ir.room(value.tag))));
  llvm::Value* types = primitive.function.module.runtime.numberedTypes(ir);
  llvm::Value* type = ir.load(ir.getPtrTy(), ir.CreateGEP(ir.getPtrTy(), types, ir.room(value.tag)),
                              Memory::Closures);
  primitive.give(
      Datum::tagged(ir.word(tags::shape(Kind::Symbol)),
                    ir.load(ir.getInt64Ty(), ir.wordAt(type, kTypeSerialWord), Memory::Closures)));

  ir.SetInsertPoint(other);
  llvm::SmallVector<llvm::Constant*> names;
  for (Word kind = 0; kind < Word(Kind::Opaque); ++kind) {
    names.push_back(llvm::cast<llvm::Constant>(constants.datum(typeKeyword(Kind(kind))).payload));
  }
  llvm::Value* name = ir.CreateGEP(ir.getInt64Ty(), constants.words(names, "type_names"),
                                   ir.CreateAnd(value.tag, tags::kKindMask));
  return primitive.give(Datum::tagged(ir.word(tags::shape(Kind::Keyword)),
                                      ir.load(ir.getInt64Ty(), name, Memory::Closures)));
}

} // namespace pavo::codegen
