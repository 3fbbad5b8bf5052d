// An immutable variable is an SSA value. A mutable one has a slot, a box or a global, and so has
// one whose owned bit gets cleared; LLVM promotes the slots.
#include "codegen/ir/function_emitter.h"

namespace pavo::codegen {

using flow::Storage;

void FunctionEmitter::findSharedVariables() {
  llvm::DenseSet<const flow::Variable*> defined;
  if (function_.isToplevel) {
    forEachInstruction(function_,
                       [&](const flow::Instruction& each) { defined.insert(each.result); });
  }
  for (const flow::Block* block : function_.blocks) {
    for (const flow::Instruction* instruction : block->code) {
      shared_.insert(instruction->lenders.begin(), instruction->lenders.end());
      for (const flow::Operand& operand : instruction->operands) {
        const flow::Variable* variable = operand.variable;
        if (variable == nullptr || variable->isMutable) {
          continue;
        }
        if (operand.use == flow::Use::Share ||
            (operand.use == flow::Use::Move && module.options.checksOwnership)) {
          shared_.insert(variable);
        }
        // It is set before the function can be called, which LLVM cannot know.
        if (variable->storage == Storage::Global && block->repeats && !values_.contains(variable) &&
            !defined.contains(variable)) {
          values_[variable] = load(module.global(*variable));
        }
      }
    }
  }
}

llvm::Value* FunctionEmitter::newSlot(llvm::Type* type, const flow::Variable* variable) {
  llvm::BasicBlock& entry = code_.getEntryBlock();
  const bool isNamed = variable != nullptr && variable->name != nullptr;
  return llvm::IRBuilder<>(&entry, entry.begin())
      .CreateAlloca(type, nullptr, isNamed ? variable->name->text() : "");
}

Location FunctionEmitter::placeOf(const flow::Variable& variable) {
  const Rep rep = repOf(*variable.type);
  if (variable.isBoxed()) {
    llvm::Value* box = boxes_.lookup(&variable);
    return rep == Rep::Tagged ? Location{rep, box, ir.wordAt(box, 1)} : Location{rep, nullptr, box};
  }
  if (variable.storage != Storage::Local) {
    return module.global(variable);
  }
  Location& place = places_[&variable];
  if (place.payload == nullptr) {
    place = {rep, rep == Rep::Tagged ? newSlot(ir.getInt64Ty()) : nullptr,
             newSlot(ir.payloadType(rep), &variable)};
  }
  return place;
}

Datum FunctionEmitter::load(const Location& place) {
  llvm::Value* tag =
      place.tag != nullptr ? ir.load(ir.getInt64Ty(), place.tag, Memory::Variables) : nullptr;
  llvm::Value* payload = ir.load(ir.payloadType(place.rep), place.payload, Memory::Variables);
  return {place.rep, tag, payload, place.rep == Rep::Float};
}

void FunctionEmitter::store(const Location& place, const Datum& datum) {
  const Datum converted = ir.convert(datum, place.rep);
  if (place.tag != nullptr) {
    ir.store(converted.tag, place.tag, Memory::Variables);
  }
  ir.store(converted.payload, place.payload, Memory::Variables);
}

void FunctionEmitter::define(const flow::Variable& variable, const Datum& datum) {
  if (variable.storage == Storage::HeapBox) {
    boxes_[&variable] = allocate(sizeof(Value), Contents::Pointers);
  } else if (variable.storage == Storage::StackBox) {
    boxes_[&variable] = newSlot(ir.pairType(), &variable);
  }
  if (variable.isMutable || variable.storage != Storage::Local || shared_.contains(&variable)) {
    store(placeOf(variable), datum);
  } else {
    values_[&variable] = ir.convert(datum, repOf(*variable.type));
  }
}

// Whatever the use is, this leaves the variable as it is.
Datum FunctionEmitter::look(const flow::Variable& variable) {
  Datum datum = values_.lookup(&variable);
  if (datum.payload == nullptr) {
    datum = load(placeOf(variable));
  }
  if (variable.canOwn()) {
    expectNoPoison(datum);
  }
  return datum;
}

Datum FunctionEmitter::read(const flow::Operand& operand) {
  if (operand.variable == nullptr) {
    return module.constants.datum(operand.constant);
  }
  Datum datum = look(*operand.variable);
  if (operand.use == flow::Use::Share) {
    datum.tag = ir.without(datum.tag, tags::kOwned);
    ir.store(datum.tag, placeOf(*operand.variable).tag, Memory::Variables);
  }
  if (operand.variable->storage == Storage::Handover && datum.rep == Rep::Tagged) {
    // It is read once, and would otherwise keep the variable's old value alive.
    ir.store(ir.word(0), placeOf(*operand.variable).payload, Memory::Variables);
  }
  if (instruction_->op != flow::Op::Primitive) {
    poisonIfMoved(operand);
  }
  // The operand may know more than its variable.
  const flow::Type& type = typeOf(operand);
  datum = ir.convert(datum, repOf(type));
  if (datum.rep == Rep::Tagged && type.kinds.isSingle() && type.kinds.first() <= Kind::Char) {
    datum.tag = ir.word(tags::shape(type.kinds.first()));
  }
  return datum;
}

void FunctionEmitter::disown(const flow::Variable& variable) {
  llvm::Value* place = placeOf(variable).tag;
  llvm::Value* tag = ir.load(ir.getInt64Ty(), place, Memory::Variables);
  ir.store(ir.without(tag, tags::kOwned), place, Memory::Variables);
}

llvm::SmallVector<Datum, 6> FunctionEmitter::readAll(std::span<const flow::Operand> operands) {
  llvm::SmallVector<Datum, 6> values;
  for (const flow::Operand& operand : operands) {
    values.push_back(read(operand));
  }
  return values;
}

Arguments FunctionEmitter::withBoxes(llvm::SmallVector<Datum, 6> values,
                                     const flow::Function& receiver) {
  Arguments arguments{std::move(values), {}};
  for (const flow::Variable* box : receiver.boxes) {
    arguments.boxes.push_back(boxes_.lookup(box));
  }
  return arguments;
}

} // namespace pavo::codegen
