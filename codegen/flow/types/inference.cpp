// Sparse conditional propagation: each variable has one type, which starts as nothing and only
// grows, and an instruction counts only once control can reach it. A worklist of instructions keeps
// the cost linear in the program, however long its chains of calls.
#include "codegen/flow/types/inference.h"

#include "codegen/flow/passes/passes.h"
#include "runtime/collections/order.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

bool canTake(const Instruction& branch, const Type& selector, std::size_t target) {
  if (branch.op == Op::Branch) {
    return selector.kinds.overlaps(target == 0 ? KindSet::any() - kFalsey : kFalsey);
  }
  if (target < branch.cases.size()) {
    return selector.kinds.has(branch.cases[target].kind());
  }
  return !selector.kinds.within(kindsExhaustedBy(branch));
}

std::optional<Value> onlyValueOf(const Type& type) {
  if (type.kinds.isSingle() && type.kinds.first() <= Kind::True) {
    return Value{tags::shape(type.kinds.first()), 0};
  }
  if (type.is(Kind::Function) && type.builtin != nullptr) {
    return builtinValue(*type.builtin);
  }
  return std::nullopt;
}

class Inference {
public:
  explicit Inference(Program& program)
      : program_(program), types_(program.types), readers_(program.variableCount()),
        callers_(program.functionCount()), openers_(program.valueTypes.size()) {}

  bool run() {
    for (ValueType& type : program_.valueTypes) {
      std::ranges::fill(type.slots, type.isMadeAnywhere ? types_.any() : types_.nothing());
    }
    for (Function* function : program_.functions) {
      enrol(*function);
    }
    reach(program_.toplevel().entry());
    while (!pending_.empty()) {
      const unsigned step = pending_.back();
      pending_.pop_back();
      steps_[step].isPending = false;
      evaluate(step);
    }
    for (Function* function : program_.functions) {
      for (Block* block : function->blocks) {
        refine(*block);
      }
    }
    return changed_;
  }

private:
  struct Step {
    Instruction* instruction;
    Block* block;
    Function* function;
    bool isReached = false;
    bool isPending = false;
    bool isAwaitingResult = false; // of the function that its callee's type names
  };

  void enrol(Function& function) {
    function.result = types_.nothing();
    for (Block* block : function.blocks) {
      firstStep_[block] = steps_.size();
      for (Variable* parameter : block->parameters) {
        parameter->type = types_.nothing();
      }
      for (Instruction* instruction : block->code) {
        for (const Operand& operand : instruction->operands) {
          if (operand.variable != nullptr) {
            readers_[operand.variable->id].push_back(steps_.size());
          }
        }
        if (instruction->isCall() && instruction->function != nullptr) {
          callers_[instruction->function->id].push_back(steps_.size());
        }
        if (instruction->op == Op::GetSlot || instruction->op == Op::AllSlots) {
          openers_[instruction->valueType->number - 1].push_back(steps_.size());
        }
        if (instruction->result != nullptr) {
          instruction->result->type = types_.nothing();
        }
        steps_.push_back({instruction, block, &function});
      }
    }
  }

  void revisit(unsigned step) {
    if (steps_[step].isReached && !std::exchange(steps_[step].isPending, true)) {
      pending_.push_back(step);
    }
  }

  void reach(unsigned step) {
    if (!std::exchange(steps_[step].isReached, true)) {
      revisit(step);
    }
  }

  void reach(const Block& block) { reach(firstStep_.at(&block)); }

  void widen(const Type*& slot, const Type* type, const std::vector<unsigned>& dependants) {
    if (const Type* joined = types_.join(slot, type); joined != slot) {
      slot = joined;
      std::ranges::for_each(dependants, [&](unsigned step) { revisit(step); });
    }
  }

  void widen(Variable& variable, const Type* type) {
    widen(variable.type, type, readers_[variable.id]);
  }

  void pass(std::span<const Operand> arguments, std::span<Variable* const> parameters) {
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      widen(*parameters[index], program_.typeOf(arguments[index]));
    }
  }

  bool lacksOperand(const Instruction& instruction) const {
    return std::ranges::any_of(instruction.operands, [&](const Operand& operand) {
      return operand.variable != nullptr && program_.typeOf(operand)->isNothing();
    });
  }

  bool mayThrow(const Instruction& instruction) const {
    return instruction.canThrow &&
           (instruction.op != Op::Primitive || !cannotThrow(program_, instruction));
  }

  void evaluate(unsigned step) {
    Instruction& instruction = *steps_[step].instruction;
    const Block& block = *steps_[step].block;
    if (lacksOperand(instruction)) {
      return;
    }
    if (block.handler != nullptr && mayThrow(instruction)) {
      reach(*block.handler);
    }
    if (&instruction == &block.terminator()) {
      return evaluateTerminator(step);
    }
    enterCallee(step);
    forEachSlotWritten(instruction, [&](std::size_t slot, const Operand& item) {
      const Word index = instruction.valueType->number - 1;
      widen(program_.valueTypes[index].slots[slot], program_.typeOf(item), openers_[index]);
    });
    const Type* type = typeOfResult(program_, instruction);
    if (type->isNothing()) {
      return;
    }
    if (instruction.result != nullptr) {
      widen(*instruction.result, type);
    }
    reach(step + 1);
  }

  void evaluateTerminator(unsigned step) {
    const Instruction& last = *steps_[step].instruction;
    Function& function = *steps_[step].function;
    if (last.op == Op::Return || last.op == Op::TailCall) {
      enterCallee(step);
      widen(function.result, typeOfResult(program_, last), callers_[function.id]);
    } else if (last.op == Op::Jump) {
      pass(last.operands, last.targets[0]->parameters);
      reach(*last.targets[0]);
    } else {
      for (std::size_t target = 0; target < last.targets.size(); ++target) {
        if (canTake(last, *program_.typeOf(last.operands[0]), target)) {
          reach(*last.targets[target]);
        }
      }
    }
  }

  // Reaches the function that the step calls or makes.
  void enterCallee(unsigned step) {
    const Instruction& instruction = *steps_[step].instruction;
    if (instruction.op == Op::MakeFunction) {
      admitAnyCaller(*instruction.function);
    } else if (const Function* callee = instruction.function) {
      pass(instruction.operands, callee->parameters());
      reach(callee->entry());
    } else if (instruction.isCall()) {
      const Function* named = program_.typeOf(instruction.operands[0])->function;
      if (named != nullptr && !std::exchange(steps_[step].isAwaitingResult, true)) {
        callers_[named->id].push_back(step);
      }
    }
  }

  void admitAnyCaller(Function& function) {
    for (std::size_t index = 0; index < function.arity; ++index) {
      widen(*function.parameters()[index], types_.any());
    }
    if (function.hasRest) {
      widen(*function.parameters()[function.arity], types_.of(Kind::Array));
    }
    reach(function.entry());
  }

  void refine(Block& block) {
    const unsigned first = firstStep_.at(&block);
    for (std::size_t position = 0; position < block.code.size(); ++position) {
      Instruction& instruction = *block.code[position];
      if (steps_[first + position].isReached && !lacksOperand(instruction)) {
        refine(instruction);
      } else if (instruction.op != Op::Unreachable) {
        block.code.resize(position);
        block.code.push_back(program_.newInstruction(Op::Unreachable, instruction.origin));
        changed_ = true;
      }
    }
  }

  void refine(Instruction& instruction) {
    instruction.canThrow = mayThrow(instruction);
    for (Operand& operand : instruction.operands) {
      const std::optional<Value> only =
          operand.variable != nullptr ? onlyValueOf(*program_.typeOf(operand)) : std::nullopt;
      if (only) {
        operand = *only;
        changed_ = true;
      }
    }
    // Without a default that it cannot need, a read is the same as any other of that field.
    if (instruction.op == Op::Primitive && instruction.isExtraction() && !instruction.canThrow &&
        instruction.builtin->hasDefault(instruction.operands.size())) {
      const Type& type = *program_.typeOf(instruction.operands[0]);
      const std::optional<Value> key = instruction.constantKey();
      if (key && type.kinds.isSingle() && type.fieldOf(*key)) {
        instruction.operands.pop_back();
        changed_ = true;
      }
    }
    if (instruction.op == Op::Count || instruction.is(BuiltinId::ArrCount)) {
      const Type& type = *program_.typeOf(instruction.operands[0]);
      const KindSet counted = type.kinds & (KindSet::collections() | Kind::ValueOpaque);
      if (type.hasFields && counted.isSingle() && !instruction.canThrow) {
        instruction.becomeCopyOf(Value::integer(std::ssize(type.fields)));
        changed_ = true;
      }
    }
    if (instruction.op == Op::Branch || instruction.op == Op::Switch) {
      if (Block* target = certainTarget(program_, instruction)) {
        instruction = *program_.newJump(instruction.origin, target);
        changed_ = true;
      }
    }
  }

  Program& program_;
  const TypeTable& types_;
  std::vector<Step> steps_;
  std::unordered_map<const Block*, unsigned> firstStep_;
  std::vector<std::vector<unsigned>> readers_;
  std::vector<std::vector<unsigned>> callers_;
  std::vector<std::vector<unsigned>> openers_; // that read slots, by value type
  std::vector<unsigned> pending_;
  bool changed_ = false;
};

} // namespace

KindSet kindsExhaustedBy(const Instruction& choice) {
  KindSet kinds;
  for (const Value value : choice.cases) {
    kinds = value.kind() <= Kind::True ? kinds | value.kind() : kinds;
  }
  return kinds;
}

Block* certainTarget(const Program& program, const Instruction& branch) {
  const Operand& selector = branch.operands[0];
  if (branch.op == Op::Switch && selector.variable == nullptr) {
    const auto found = std::ranges::find_if(
        branch.cases, [&](Value candidate) { return equal(candidate, selector.constant); });
    return branch.targets[found - branch.cases.begin()];
  }
  const Type& type = *program.typeOf(selector);
  Block* only = nullptr;
  for (std::size_t target = 0; target < branch.targets.size(); ++target) {
    if (canTake(branch, type, target) && std::exchange(only, branch.targets[target]) != nullptr) {
      return nullptr;
    }
  }
  return only;
}

FunctionValues::FunctionValues(const Program& program) {
  std::ranges::copy_if(program.functions, std::inserter(functions_, functions_.end()),
                       &Function::escapes);
}

bool FunctionValues::cover(const Type* type) {
  if (!seen_.insert(type).second) {
    return true;
  }
  return (type->function == nullptr || functions_.contains(type->function)) && cover(type->items) &&
         cover(type->keys) &&
         std::ranges::all_of(type->fields, [&](const Type* field) { return cover(field); });
}

// A slot's type also stands for the opaques that turn out to be dead, and so may outlast a
// function.
bool inferTypes(Program& program) {
  const bool changed = Inference(program).run();
  removeDeadCode(program);
  FunctionValues functions(program);
  const auto isUpToDate = [&](const ValueType& type) {
    return std::ranges::all_of(type.slots, [&](const Type* slot) { return functions.cover(slot); });
  };
  if (!std::ranges::all_of(program.valueTypes, isUpToDate)) {
    inferTypes(program);
    return true;
  }
  return changed;
}

} // namespace pavo::flow
