// ops.def as data, and the questions that passes ask of one instruction.
#include "codegen/flow/graph.h"

namespace pavo::flow {
namespace {

using Source = OperandFacts::Source;

constexpr OperandFacts kLook{Demand::Borrow, Role::Plain, false};
constexpr OperandFacts kQuoted{Demand::Borrow, Role::Plain, true};
constexpr OperandFacts kKeep{Demand::Keep, Role::Plain, false};
constexpr OperandFacts kContainer{Demand::Borrow, Role::Container, false};
constexpr OperandFacts kUpdated{Demand::Update, Role::Container, false};
constexpr OperandFacts kFreed{Demand::Keep, Role::Container, false};
constexpr OperandFacts kKey{Demand::Borrow, Role::Key, false};
constexpr OperandFacts kItem{Demand::Keep, Role::Item, false};
constexpr OperandFacts kAsBuiltinSays{Demand::Keep, Role::Plain, false, Source::Builtin};
constexpr OperandFacts kAsCalleeSays{Demand::Keep, Role::Plain, false, Source::Callee};

OperandFacts factsOfArgument(const Instruction& call, std::size_t index) {
  if (call.function == nullptr) {
    return index == 0 ? kLook : kKeep;
  }
  const Variable& parameter = *call.function->parameters()[index];
  if (parameter.isBorrowed) {
    return parameter.isQuoted ? kQuoted : kLook;
  }
  return {parameter.isUpdated ? Demand::Update : Demand::Keep, Role::Plain, false};
}

} // namespace

const OpFacts& factsOf(Op op) {
  using enum OpFacts::Trait;
  static const OpFacts rows[] = {
#define PAVO_OP(Name, spelling, traits, slot, ...) {spelling, traits, Slot::slot, {__VA_ARGS__}},
#include "codegen/flow/ops.def"
  };
  return rows[static_cast<std::size_t>(op)];
}

OperandFacts Instruction::factsOfOperand(std::size_t index) const {
  const std::vector<OperandFacts>& listed = factsOf(op).operands;
  const OperandFacts facts = listed[std::min(index, listed.size() - 1)];
  if (facts.source == Source::Builtin) {
    const Parameter& parameter = builtin->parameter(index);
    return {parameter.use, parameter.role, parameter.isQuoted};
  }
  return facts.source == Source::Callee ? factsOfArgument(*this, index) : facts;
}

Slot Instruction::slot() const {
  return op == Op::Primitive ? builtin->slot : factsOf(op).slot;
}

const Operand* Instruction::key() const {
  return operands.size() > 1 && factsOfOperand(1).role == Role::Key ? &operands[1] : nullptr;
}

std::optional<Value> Instruction::constantKey() const {
  const Operand* operand = key();
  return operand != nullptr && operand->variable == nullptr ? std::optional(operand->constant)
                                                            : std::nullopt;
}

bool Instruction::isUpdate() const {
  return !isCall() && !operands.empty() && demandOn(0) == Demand::Update;
}

bool Instruction::isApplication() const {
  return isUnknownCall() && operands.size() == 3 &&
         operands[0].sameAs(builtinValue(pavo::builtin(BuiltinId::FunApply)));
}

std::optional<foreign::Declaration> Instruction::calleeInC() const {
  if (!isUnknownCall() || operands.size() < 2 ||
      !operands[0].sameAs(builtinValue(pavo::builtin(BuiltinId::CCall)))) {
    return std::nullopt;
  }
  return foreign::Declaration(operands[1].constant);
}

bool Instruction::isPure() const {
  if (op != Op::Primitive) {
    return has(OpFacts::Pure);
  }
  return !canThrow && !builtin->result.empty() && builtin->dependsOnlyOnArguments();
}

const Variable* Instruction::receiverOf(std::size_t index) const {
  if (op == Op::Jump) {
    return targets[0]->parameters[index];
  }
  if (isCall() && function != nullptr) {
    return function->parameters()[index];
  }
  return has(OpFacts::Forwards) ? result : nullptr;
}

} // namespace pavo::flow
