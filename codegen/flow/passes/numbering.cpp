// Value numbering: an instruction that repeats one which has finished on every path to it takes
// that one's result. Values are immutable, so nothing in between matters, and what did not throw
// then would not throw now.
//
// LLVM does the same for arithmetic. The point here is that two reads of one path give one
// variable, which the ownership passes can follow from the read to the update. So what makes a new
// collection is left alone: its two results can each be owned.
#include "codegen/flow/dominators.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

// All that the result depends on.
using Expression = std::vector<Word>;

bool canBeMerged(const Instruction& instruction) {
  const bool isRepeatable = instruction.op == Op::Primitive
                                ? instruction.builtin->dependsOnlyOnArguments()
                                : instruction.has(OpFacts::Pure);
  if (!isRepeatable || instruction.has(OpFacts::Unique) || instruction.has(OpFacts::Forwards) ||
      (instruction.result->type->mayBeOwned() && !instruction.isExtraction())) {
    return false;
  }
  return std::ranges::none_of(instruction.operands, [](const Operand& operand) {
    return operand.variable != nullptr && operand.variable->isMutable;
  });
}

Expression expressionOf(const Instruction& instruction, std::size_t operandCount) {
  Expression words = {Word(instruction.op), reinterpret_cast<Word>(instruction.builtin),
                      reinterpret_cast<Word>(instruction.valueType), instruction.kinds.bits()};
  for (const Operand& operand : std::span(instruction.operands).first(operandCount)) {
    const bool isConstant = operand.variable == nullptr;
    words.push_back(isConstant ? operand.constant.tag : tags::kThrown); // which no constant has
    words.push_back(isConstant ? operand.constant.payload : operand.variable->id);
  }
  return words;
}

bool numberValuesIn(const Program& program, const Function& function) {
  const Dominators dominators(function);
  DominatingFacts<Expression, Variable*> computed(dominators);
  std::unordered_map<const Variable*, Variable*> merged;
  for (const Block* block : dominators.blocksInPreorder()) {
    if (function.isToplevel && !block->repeats) {
      continue;
    }
    for (Point here{block, 0}; here.position < block->code.size(); ++here.position) {
      Instruction& instruction = *block->code[here.position];
      for (Operand& operand : instruction.operands) {
        if (const auto found = merged.find(operand.variable); found != merged.end()) {
          program.replace(operand, found->second);
        }
      }
      if (!canBeMerged(instruction)) {
        continue;
      }
      const std::size_t count = instruction.operands.size();
      Variable* earlier = computed.find(expressionOf(instruction, count), here);
      // Once a read has succeeded without a default, one with a default gives the same.
      if (earlier == nullptr && instruction.isExtraction() && instruction.op == Op::Primitive &&
          instruction.builtin->hasDefault(count)) {
        earlier = computed.find(expressionOf(instruction, count - 1), here);
      }
      if (earlier != nullptr) {
        merged[instruction.result] = earlier;
        instruction.becomeCopyOf(earlier);
      } else {
        computed.add(expressionOf(instruction, count), {block, here.position + 1},
                     instruction.result);
      }
    }
  }
  return !merged.empty();
}

} // namespace

bool numberValues(Program& program) {
  bool changed = false;
  for (Function* function : program.functions) {
    changed |= numberValuesIn(program, *function);
  }
  if (changed) {
    simplify(program);
  }
  return changed;
}

} // namespace pavo::flow
