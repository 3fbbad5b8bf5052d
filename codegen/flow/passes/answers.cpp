#include "codegen/flow/passes/answers.h"

#include "runtime/collections/order.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// How many blocks before the way are searched for the parameters that were asked about.
constexpr int kFarthestSiblings = 64;

// As a Switch.
struct Question {
  const Variable* subject; // null if it is a constant, or mutable
  std::vector<Value> cases;
  std::vector<Block*> targets;
};

bool isScalar(const Operand& operand) {
  return operand.variable == nullptr && operand.constant.kind() <= Kind::Char;
}

const Variable* subjectOf(const Operand& operand) {
  return operand.variable != nullptr && !operand.variable->isMutable ? operand.variable : nullptr;
}

Question questionOf(const Operand& test, Block* then, Block* otherwise) {
  const Instruction* call = test.definedBy(Op::Primitive);
  const Typing typing = call != nullptr ? call->builtin->typing : Typing::Declared;
  if (typing == Typing::Negation && subjectOf(call->operands[0]) != nullptr) {
    return questionOf(call->operands[0], otherwise, then);
  }
  const bool compares = typing == Typing::Equality || typing == Typing::Inequality;
  for (std::size_t side = 0; compares && side < 2; ++side) {
    const Variable* subject = subjectOf(call->operands[1 - side]);
    if (subject != nullptr && isScalar(call->operands[side])) {
      const bool isEquality = typing == Typing::Equality;
      return {subject,
              {call->operands[side].constant},
              {isEquality ? then : otherwise, isEquality ? otherwise : then}};
    }
  }
  return {subjectOf(test), {Value::nil(), Value::boolean(false)}, {otherwise, otherwise, then}};
}

Question questionOf(const Instruction& branch) {
  if (branch.op == Op::Branch) {
    return questionOf(branch.operands[0], branch.targets[0], branch.targets[1]);
  }
  return {branch.op == Op::Switch ? subjectOf(branch.operands[0]) : nullptr, branch.cases,
          branch.targets};
}

bool hasEqual(std::span<const Value> values, Value value) {
  return std::ranges::any_of(values, [&](Value each) { return equal(each, value); });
}

} // namespace

bool Answers::Answer::allows(Value value) const {
  return hasEqual(values, value) == isAmong;
}

Answers::Answers(const Block& last, const std::vector<std::vector<Block*>>& predecessors,
                 const Dominators& dominators) {
  const Block* block = &last;
  for (; const Block* source = onlySourceOf(*block, predecessors); block = source) {
    learnFromBranch(source->terminator(), *block);
  }
  for (int left = kFarthestSiblings; left > 0 && block->index > 0; --left) {
    learnFromSiblings(*block, predecessors[block->index]);
    block = dominators.parentOf(*block);
  }
  learnFromJump(last.terminator());
}

void Answers::learnFromJump(const Instruction& jump) {
  for (std::size_t index = 0; index < jump.operands.size(); ++index) {
    if (const Operand& argument = jump.operands[index]; isScalar(argument)) {
      answers_.push_back({jump.targets[0]->parameters[index], {argument.constant}, true});
    }
  }
}

void Answers::learnFromBranch(const Instruction& branch, const Block& target) {
  const Question question = questionOf(branch);
  if (question.subject == nullptr) {
    return;
  }
  Answer answer{question.subject, {}, question.targets.back() != &target};
  for (std::size_t index = 0; index < question.cases.size(); ++index) {
    if ((question.targets[index] == &target) == answer.isAmong) {
      answer.values.push_back(question.cases[index]);
    }
  }
  answers_.push_back(std::move(answer));
}

// A block's parameters are set together. So if the answers about some leave only one of its jumps,
// the others have that jump's arguments.
void Answers::learnFromSiblings(const Block& block, std::span<Block* const> sources) {
  const auto fits = [&](const Block* source) {
    for (std::size_t index = 0; index < block.parameters.size(); ++index) {
      const Operand& argument = source->terminator().operands[index];
      if (isScalar(argument) && !allows(block.parameters[index], argument.constant)) {
        return false;
      }
    }
    return true;
  };
  if (!block.parameters.empty() && std::ranges::count_if(sources, fits) == 1) {
    learnFromJump((*std::ranges::find_if(sources, fits))->terminator());
  }
}

bool Answers::allows(const Variable* subject, Value value) const {
  return std::ranges::all_of(answers_, [&](const Answer& answer) {
    return answer.subject != subject || answer.allows(value);
  });
}

Block* Answers::targetOf(const Instruction& branch) const {
  const Question question = questionOf(branch);
  if (question.subject == nullptr) {
    return nullptr;
  }
  const auto isCase = [&](Value value) { return hasEqual(question.cases, value); };
  const auto rulesOutDefault = [&](const Answer& answer) {
    return answer.subject == question.subject && answer.isAmong &&
           std::ranges::all_of(answer.values, isCase);
  };
  Block* only = std::ranges::any_of(answers_, rulesOutDefault) ? nullptr : question.targets.back();
  for (std::size_t index = 0; index < question.cases.size(); ++index) {
    if (allows(question.subject, question.cases[index])) {
      if (only != nullptr && only != question.targets[index]) {
        return nullptr;
      }
      only = question.targets[index];
    }
  }
  return only;
}

} // namespace pavo::flow
