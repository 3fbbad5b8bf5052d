// Arithmetic is left to LLVM, apart from constants, which are worth having early because they cross
// functions for free.
#include "codegen/flow/passes/fold.h"

#include "runtime/collections/order.h"
#include "runtime/collections/sequence.h"
#include "runtime/value/identity.h"

namespace pavo::flow {
namespace {

const Instruction* arrayLiteral(const Operand& operand) {
  const Instruction* made = operand.definedBy(Op::MakeCollection);
  return made != nullptr && made->kinds == KindSet(Kind::Array) ? made : nullptr;
}

// Nothing unless all the arguments are constants of these kinds, and the call does not throw.
std::optional<Operand> callNow(const Instruction& call, KindSet accepted) {
  std::vector<Value> arguments;
  for (const Operand& operand : call.operands) {
    if (operand.variable != nullptr || !accepted.has(operand.constant.kind())) {
      return std::nullopt;
    }
    arguments.push_back(operand.constant);
  }
  const Value result = call.builtin->function(arguments.data(), arguments.size(), nullptr);
  return result.isThrown() ? std::nullopt : std::optional<Operand>(result);
}

// The result needs no memory of its own: it is a scalar, or part of a constant that is kept alive.
std::optional<Operand> foldConstants(const Instruction& call) {
  constexpr KindSet kScalars = KindSet::numbers() | KindSet::bools() | Kind::Nil | Kind::Char;
  const Builtin& builtin = *call.builtin;
  if (call.isExtraction()) {
    return callNow(call, KindSet::any());
  }
  const bool givesScalar = builtin.result.within(kScalars) && !builtin.result.empty();
  return givesScalar && builtin.dependsOnlyOnArguments() ? callNow(call, kScalars | Kind::Keyword)
                                                         : std::nullopt;
}

std::optional<Operand> foldCount(const Operand& collection) {
  const Instruction* literal = collection.definedBy(Op::MakeCollection);
  if (literal != nullptr && literal->kinds.within({Kind::Array, Kind::ValueOpaque})) {
    return Value::integer(std::ssize(literal->operands));
  }
  if (collection.isConstant(Kind::Array)) {
    return Value::integer(countOf(collection.constant));
  }
  return std::nullopt;
}

// `(= (typeof x) :int)` is how Pavo asks for a kind, and inference understands the direct question.
bool askForKind(Instruction& comparison) {
  for (std::size_t side = 0; side < 2 && comparison.is(BuiltinId::Equal); ++side) {
    const Instruction* query = comparison.operands[side].definedBy(Op::Primitive);
    const Operand answer = comparison.operands[1 - side];
    if (query != nullptr && query->is(BuiltinId::Typeof) && answer.isConstant(Kind::Keyword)) {
      comparison.becomeCopyOf(query->operands[0]);
      comparison.op = Op::HasKind;
      comparison.kinds = kindsCalled(answer.constant);
      return true;
    }
  }
  return false;
}

// To look at the array of an opaque's slots would cost the opaque its owned bit.
bool askOpaqueItself(Instruction& question) {
  const bool counts = question.op == Op::Count || question.is(BuiltinId::ArrCount);
  const bool reads = question.is(BuiltinId::ArrGet) && question.operands.size() == 2 &&
                     question.operands[1].isConstant(Kind::Int);
  const Instruction* slots =
      counts || reads ? question.operands[0].definedBy(Op::AllSlots) : nullptr;
  if (slots == nullptr) {
    return false;
  }
  const ValueType& type = *slots->valueType;
  if (counts) {
    const Value count = Value::integer(std::ssize(type.slots));
    question.becomeCopyOf(type.hasOneCount ? count : slots->operands[0]);
    question.op = type.hasOneCount ? Op::Copy : Op::Count;
    return true;
  }
  const Value slot = question.operands[1].constant;
  const bool exists = type.hasOneCount || slot.payload == 0 || !question.canThrow;
  if (slot.payload >= type.slots.size() || !exists) {
    return false;
  }
  question.becomeCopyOf(slots->operands[0]);
  question.op = Op::GetSlot;
  question.operands.emplace_back(slot);
  question.valueType = &type;
  return true;
}

} // namespace

std::optional<Operand> fold(const Instruction& instruction) {
  if (instruction.op == Op::HasKind) {
    const std::optional<Kind> kind = evidentKind(instruction.operands[0]);
    const bool decides = kind && (*kind != Kind::ValueOpaque || instruction.valueType == nullptr);
    return decides ? std::optional<Operand>(Value::boolean(instruction.kinds.has(*kind)))
                   : std::nullopt;
  }
  if (instruction.op == Op::Count) {
    return foldCount(instruction.operands[0]);
  }
  if (instruction.is(BuiltinId::ArrCount) && evidentKind(instruction.operands[0]) == Kind::Array) {
    return foldCount(instruction.operands[0]);
  }
  if (instruction.is(BuiltinId::ArrGet) && instruction.operands[1].isConstant(Kind::Int)) {
    const Word index = instruction.operands[1].constant.payload;
    const Instruction* array = arrayLiteral(instruction.operands[0]);
    if (array != nullptr && index < array->operands.size()) {
      return array->operands[index];
    }
  }
  return instruction.op == Op::Primitive ? foldConstants(instruction) : std::nullopt;
}

bool makeDirect(Instruction& instruction) {
  return askForKind(instruction) || askOpaqueItself(instruction);
}

std::optional<Kind> evidentKind(const Operand& operand) {
  if (operand.variable == nullptr) {
    return operand.constant.kind();
  }
  if (const Instruction* made = operand.definedBy(Op::MakeCollection)) {
    return made->kinds.first();
  }
  return operand.definedBy(Op::MakeFunction) ? std::optional(Kind::Function) : std::nullopt;
}

std::optional<std::vector<Operand>> evidentItems(const Operand& array, std::size_t most) {
  if (const Instruction* literal = arrayLiteral(array);
      literal && literal->operands.size() <= most) {
    return literal->operands;
  }
  if (!array.isConstant(Kind::Array) || Word(countOf(array.constant)) > most) {
    return std::nullopt;
  }
  std::vector<Operand> items;
  for (Int index = 0; index < countOf(array.constant); ++index) {
    items.emplace_back(seq::get(array.constant, index));
  }
  return items;
}

KindSet kindsCalled(Value name) {
  KindSet kinds;
  for (KindSet left = KindSet::any() - KindSet(Kind::Opaque, Kind::ValueOpaque); !left.empty();
       left = left - left.first()) {
    kinds = equal(typeKeyword(left.first()), name) ? kinds | left.first() : kinds;
  }
  return kinds;
}

} // namespace pavo::flow
