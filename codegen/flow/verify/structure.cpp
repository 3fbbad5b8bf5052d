#include "codegen/flow/verify/checks.h"

#include <algorithm>

namespace pavo::flow {
namespace {

bool startsHandler(const Block& block) {
  return block.code.front()->op == Op::Catch;
}

bool hasFittingOperandCount(const Instruction& instruction, const Function& owner) {
  const std::size_t count = instruction.operands.size();
  const Function* function = instruction.function;
  if (instruction.builtin != nullptr) {
    return instruction.builtin->accepts(count);
  }
  if (instruction.op == Op::Jump) {
    return count == instruction.targets[0]->parameters.size();
  }
  if (instruction.op == Op::Capture) {
    return count == 1 + function->captureCount;
  }
  if (instruction.op == Op::Return) {
    return count == owner.resultCount;
  }
  if (instruction.isCall()) {
    return function != nullptr ? count == function->parameters().size() : count > 0;
  }
  const std::size_t listed = factsOf(instruction.op).operands.size();
  return instruction.has(OpFacts::Repeats) ? count + 1 >= listed : count == listed;
}

std::size_t targetsNeededBy(const Instruction& instruction) {
  if (instruction.op == Op::Switch) {
    return instruction.cases.size() + 1;
  }
  return instruction.op == Op::Branch ? 2 : instruction.op == Op::Jump ? 1 : 0;
}

class StructureCheck {
public:
  StructureCheck(const Program& program, Invariants holding, Verdict& verdict)
      : holding_(holding), verdict_(verdict), isLive_(program.functionCount()) {
    for (const Function* function : program.functions) {
      isLive_[function->id] = !function->blocks.empty();
    }
  }

  void check(const Function& function) {
    verdict_.function = function_ = &function;
    const auto isEnded = [&](const Block* block) {
      return owns(block) && !block->code.empty() && block->terminator().has(OpFacts::Ends);
    };
    if (function.blocks.empty() || !std::ranges::all_of(function.blocks, isEnded)) {
      return verdict_.reject("a block is out of order or has no terminator");
    }
    if (function.parameters().size() !=
        function.arity + (function.hasRest ? 1 : 0) + function.captureCount) {
      return verdict_.reject("the parameters do not add up");
    }
    std::vector<bool> isReached(function.blocks.size());
    isReached[0] = true;
    for (const Block* block : function.blocks) {
      for (std::size_t position = 0; position < block->code.size(); ++position) {
        check(*block, position);
      }
      if (verdict_.fault()) {
        return;
      }
      if (!isReached[block->index]) {
        return verdict_.reject(fmt::format("no earlier block leads to b{}", block->index));
      }
      for (const Block* next : successors(*block)) {
        isReached[next->index] = true;
      }
    }
  }

private:
  bool owns(const Block* block) const {
    return block->index < function_->blocks.size() && function_->blocks[block->index] == block;
  }

  void check(const Block& block, std::size_t position) {
    const Instruction& instruction = *block.code[position];
    if (const char* problem = problemWithPlace(block, position)) {
      verdict_.reject(instruction, "{}", problem);
    } else if (instruction.function != nullptr && !isLive_[instruction.function->id]) {
      verdict_.reject(instruction, "the function has been removed");
    } else if (instruction.op == Op::MakeFunction && !instruction.function->escapes) {
      verdict_.reject(instruction, "the function is not marked as escaping");
    } else if (!hasFittingTargets(instruction)) {
      verdict_.reject(instruction, "a target does not fit");
    } else if (!hasFittingOperandCount(instruction, *function_)) {
      verdict_.reject(instruction, "the number of operands is wrong");
    } else if (instruction.has(OpFacts::Gives) != (instruction.result != nullptr)) {
      verdict_.reject(instruction, "the result does not fit");
    } else if (instruction.canThrow && block.handler != nullptr &&
               !(owns(block.handler) && startsHandler(*block.handler) &&
                 block.handler->parameters.empty())) {
      verdict_.reject(instruction, "its handler is none");
    }
  }

  const char* problemWithPlace(const Block& block, std::size_t position) const {
    const Instruction& instruction = *block.code[position];
    if (instruction.has(OpFacts::Ends) && position + 1 != block.code.size()) {
      return "a terminator is not last";
    }
    if ((instruction.op == Op::Catch && position != 0) ||
        (instruction.op == Op::CaughtSite && !(position == 1 && startsHandler(block)))) {
      return "it does not start a handler";
    }
    if (instruction.calleeInC() &&
        (instruction.op == Op::TailCall || !instruction.operands[1].isConstant(Kind::Array))) {
      return "a call of C is a tail call, or its declaration is no constant";
    }
    if (instruction.op == Op::TailCall && block.handler != nullptr) {
      return "a tail call has a handler";
    }
    if (instruction.op == Op::TailCall &&
        (function_->resultCount > 1 ||
         (instruction.function != nullptr && instruction.function->resultCount > 1))) {
      return "a tail call has several results";
    }
    for (std::size_t index = 0; const Operand& operand : instruction.operands) {
      const bool isBundle = operand.variable != nullptr && operand.variable->isBundle();
      if (isBundle != (instruction.op == Op::Part && index++ == 0)) {
        return "only `part` takes the several results of a call";
      }
    }
    if (instruction.op == Op::Boundary && (!function_->isToplevel || (holding_ & Split) != 0)) {
      return "it is not between toplevel statements";
    }
    return nullptr;
  }

  bool hasFittingTargets(const Instruction& instruction) const {
    return instruction.targets.size() == targetsNeededBy(instruction) &&
           std::ranges::all_of(instruction.targets, [&](const Block* target) {
             return owns(target) && target->index != 0 && !startsHandler(*target) &&
                    (instruction.op == Op::Jump || target->parameters.empty());
           });
  }

  Invariants holding_;
  Verdict& verdict_;
  std::vector<bool> isLive_;
  const Function* function_ = nullptr;
};

} // namespace

void checkStructure(const Program& program, Invariants holding, Verdict& verdict) {
  StructureCheck check(program, holding, verdict);
  for (const Function* function : program.functions) {
    check.check(*function);
  }
}

} // namespace pavo::flow
