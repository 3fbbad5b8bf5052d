#include "codegen/flow/passes/aggregate.h"

#include "codegen/flow/types/inference.h"

#include <algorithm>

namespace pavo::flow {

std::optional<Aggregate> Aggregate::ofType(const Type& type) {
  Aggregate aggregate;
  if (type.is(Kind::ValueOpaque) && type.valueType != nullptr && type.valueType->hasOneCount) {
    aggregate.valueType_ = type.valueType;
    aggregate.types_ = type.valueType->slots;
  } else if (type.is(Kind::Array) || type.is(Kind::Map)) {
    aggregate.types_ = type.fields;
  }
  if (aggregate.types_.empty()) {
    return std::nullopt;
  }
  aggregate.kind_ = type.kinds.first();
  for (std::size_t field = 0; field < aggregate.types_.size(); ++field) {
    aggregate.keys_.push_back(
        type.is(Kind::Map) ? Value::object(tags::shape(Kind::Keyword), type.fieldNames[field])
                           : Value::integer(static_cast<Int>(field)));
  }
  return aggregate;
}

std::optional<Aggregate> Aggregate::ofLiteral(const Program& program, const Instruction& literal) {
  if (literal.valueType == nullptr) {
    return ofType(*typeOfResult(program, literal));
  }
  // It may have fewer slots than other values of its type.
  Aggregate aggregate;
  aggregate.kind_ = Kind::ValueOpaque;
  aggregate.valueType_ = literal.valueType;
  for (const Operand& slot : literal.operands) {
    aggregate.keys_.push_back(Value::integer(std::ssize(aggregate.types_)));
    aggregate.types_.push_back(program.typeOf(slot));
  }
  return aggregate;
}

const Operand& Aggregate::fieldOfLiteral(const Instruction& literal, std::size_t field) const {
  return literal.operands[kind_ == Kind::Map ? 2 * field + 1 : field];
}

std::optional<std::size_t> Aggregate::fieldNamedBy(const Instruction& instruction) const {
  const bool isOfKind = instruction.op == Op::Primitive
                            ? instruction.builtin->parameters[0].kinds == KindSet(kind_)
                            : valueType_ != nullptr && instruction.valueType == valueType_;
  if (!isOfKind || !instruction.constantKey()) {
    return std::nullopt;
  }
  const auto found =
      std::ranges::find_if(keys_, [&](Value key) { return instruction.key()->sameAs(key); });
  return found != keys_.end() ? std::optional(found - keys_.begin()) : std::nullopt;
}

std::optional<std::size_t> Aggregate::fieldReadBy(const Instruction& instruction) const {
  return instruction.isExtraction() ? fieldNamedBy(instruction) : std::nullopt;
}

std::optional<std::size_t> Aggregate::fieldReplacedBy(const Instruction& instruction) const {
  const bool storesItem = instruction.slot() == Slot::Replaces && instruction.operands.size() > 2;
  return storesItem ? fieldNamedBy(instruction) : std::nullopt;
}

Instruction* Aggregate::newRead(Program& program, Function& owner, OriginId origin,
                                const Operand& whole, std::size_t field) const {
  const BuiltinId getter = kind_ == Kind::Map ? BuiltinId::MapGet : BuiltinId::ArrGet;
  Instruction* read = valueType_ != nullptr
                          ? program.newInstruction(Op::GetSlot, origin, program.newVariable(owner))
                          : program.newPrimitive(getter, origin, owner, {});
  read->operands = {whole, keys_[field]};
  read->valueType = valueType_;
  read->canThrow = false;
  read->result->type = types_[field];
  return read;
}

Instruction* Aggregate::newLiteral(Program& program, OriginId origin, Variable* result,
                                   std::span<const Operand> fields) const {
  Instruction* literal = program.newInstruction(Op::MakeCollection, origin, result);
  literal->kinds = kind_;
  literal->valueType = valueType_;
  for (std::size_t field = 0; field < size(); ++field) {
    if (kind_ == Kind::Map) {
      literal->operands.emplace_back(keys_[field]);
    }
    literal->operands.push_back(fields[field]);
  }
  return literal;
}

bool Rarity::isRarer(const Block& block, const Block& than) const {
  return (block.onlyThrows() && !than.onlyThrows()) || depths_[block.index] < depths_[than.index];
}

} // namespace pavo::flow
