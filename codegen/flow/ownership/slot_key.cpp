#include "codegen/flow/ownership/slot_key.h"

#include "runtime/collections/order.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// How deep two keys such as `(+ (* y n) x)` are compared.
constexpr int kDeepestKey = 3;

const Instruction* arithmeticOf(const Operand& operand) {
  const Instruction* definition = operand.variable != nullptr && !operand.variable->isMutable
                                      ? operand.variable->definition
                                      : nullptr;
  const bool isArithmetic = definition != nullptr && definition->op == Op::Primitive &&
                            definition->builtin->result.within(KindSet::numbers()) &&
                            definition->builtin->dependsOnlyOnArguments();
  return isArithmetic ? definition : nullptr;
}

bool isSameKey(const Operand& left, const Operand& right, int depth) {
  if (left.sameAs(right)) {
    // A mutable one may have changed before the search began, or where it does not look.
    const Variable* variable = left.variable;
    return variable == nullptr || !variable->isMutable ||
           (depth == kDeepestKey && !variable->isSharedState());
  }
  const Instruction* first = depth > 0 ? arithmeticOf(left) : nullptr;
  const Instruction* second = arithmeticOf(right);
  return first != nullptr && second != nullptr && first->builtin == second->builtin &&
         std::ranges::equal(first->operands, second->operands, [&](auto& one, auto& other) {
           return isSameKey(one, other, depth - 1);
         });
}

// Whether it is `(- (arr-count container) 1)`, of a container that cannot have changed since.
bool isLastIndex(const Operand& key, const Variable& container) {
  const Instruction* less = key.definedBy(Op::Primitive);
  if (less == nullptr || !less->is(BuiltinId::Subtract) || less->operands.size() != 2 ||
      !less->operands[1].sameAs(Value::integer(1))) {
    return false;
  }
  const Instruction* count = less->operands[0].definedBy(Op::Primitive);
  return count != nullptr && count->is(BuiltinId::ArrCount) &&
         count->operands[0].variable == &container && !container.isMutable;
}

// In any other role, such as a key or an item, all of the container is read.
bool isOnlyTheContainer(const Instruction& instruction, const Variable& container) {
  return instruction.operands[0].variable == &container && instruction.mentions(container) == 1;
}

bool consumes(const Instruction& instruction, const Variable& container) {
  return isOnlyTheContainer(instruction, container) && instruction.operands[0].use == Use::Move;
}

} // namespace

bool readDifferentFields(const Instruction& one, const Instruction& other) {
  const std::optional<Value> first = one.isExtraction() ? one.constantKey() : std::nullopt;
  const std::optional<Value> second = other.isExtraction() ? other.constantKey() : std::nullopt;
  return first && second && !equal(*first, *second);
}

SlotKey::SlotKey(const Operand& key) : key_(key) {
  watch(key_, kDeepestKey);
}

void SlotKey::watch(const Operand& part, int depth) {
  if (part.variable != nullptr) {
    parts_.push_back(part.variable);
  }
  if (const Instruction* arithmetic = depth > 0 ? arithmeticOf(part) : nullptr) {
    for (const Operand& operand : arithmetic->operands) {
      watch(operand, depth - 1);
    }
  }
}

bool SlotKey::dependsOn(const Variable* variable) const {
  return std::ranges::count(parts_, variable) != 0;
}

bool SlotKey::differsFromKeyOf(const Instruction& instruction) const {
  const std::optional<Value> other = instruction.constantKey();
  return isConstant() && other && !equal(key_.constant, *other);
}

bool SlotKey::isReplacedBy(const Instruction& instruction, const Variable& container) const {
  if (!consumes(instruction, container)) {
    return false;
  }
  switch (instruction.slot()) {
  case Slot::Replaces:
  case Slot::Removes:
    return isSameKey(key_, *instruction.key(), kDeepestKey);
  case Slot::RemovesFirst:
    return key_.sameAs(Value::integer(0));
  case Slot::RemovesLast:
    return isLastIndex(key_, container);
  case Slot::RemovesBelow:
    return key_.isConstant(Kind::Int) && instruction.key()->isConstant(Kind::Int) &&
           key_.constant.asInt() < instruction.key()->constant.asInt();
  case Slot::ReadsAll:
  case Slot::Ignores:
  case Slot::Reads:
    break;
  }
  return false;
}

bool SlotKey::isHandedOnBy(const Instruction& instruction, const Variable& container) const {
  return isConstant() && consumes(instruction, container) &&
         (instruction.has(OpFacts::Forwards) ||
          (instruction.slot() == Slot::Replaces && differsFromKeyOf(instruction)));
}

bool SlotKey::isIgnoredBy(const Instruction& instruction, const Variable& container) const {
  return isOnlyTheContainer(instruction, container) &&
         (instruction.slot() == Slot::Ignores ||
          (instruction.isExtraction() && differsFromKeyOf(instruction)));
}

} // namespace pavo::flow
