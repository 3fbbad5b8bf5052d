// Inference gives a parameter one type for all callers. Copying the callee for the callers that
// agree on something worth knowing recovers the precision where it pays: numbers, arrays of
// numbers, and functions.
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/clone.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"

#include <map>

namespace pavo::flow {
namespace {

constexpr std::size_t kLargestSpecialised = 600;

bool isNumber(const Type& type) {
  return type.is(Kind::Int) || type.is(Kind::Float);
}

// The part of a type that is worth a copy, or null.
const Type* essenceOf(const TypeTable& types, const Type* type) {
  if (isNumber(*type) ||
      (type->is(Kind::Function) && (type->function != nullptr || type->builtin != nullptr))) {
    return type;
  }
  if (type->is(Kind::Array) && isNumber(*type->items)) {
    return types.collection(Kind::Array, nullptr, type->items);
  }
  return nullptr;
}

// A function that captures nothing can be called without its value. Wherever it is then called or
// inlined, it must go on capturing nothing, so it is cut loose from the toplevel's variables.
bool resolveClosedCalls(Program& program) {
  const auto captures = findCaptures(program);
  std::vector<Function*> resolved;
  for (Function* function : program.functions) {
    for (Block* block : function->blocks) {
      for (Instruction* instruction : std::exchange(block->code, {})) {
        if (instruction->isUnknownCall()) {
          const Type& callee = *program.typeOf(instruction->operands[0]);
          if (callee.is(Kind::Function) && callee.function != nullptr &&
              captures[callee.function->id].empty() &&
              resolveCall(program, *function, *instruction, *callee.function, block->code)) {
            resolved.push_back(callee.function);
          }
        }
        block->code.push_back(instruction);
      }
    }
  }
  const std::vector<Function*> loose = withAllMentioned(program, resolved);
  useGlobals(program, loose);
  for (Function* function : loose) {
    if (captures[function->id].empty()) {
      function->parent = &program.toplevel();
    }
  }
  return !resolved.empty();
}

class Specialiser {
public:
  Specialiser(Program& program, std::size_t& budget)
      : program_(program), budget_(budget), isComputedWith_(program.variableCount()) {}

  bool run() {
    forEachInstruction(program_, [&](const Instruction& instruction) {
      const bool computes = instruction.op == Op::Primitive || instruction.isCall() ||
                            instruction.op == Op::Jump || instruction.op == Op::Copy ||
                            instruction.op == Op::CursorItem;
      for (const Operand& operand : instruction.operands) {
        if (computes && operand.variable != nullptr) {
          isComputedWith_[operand.variable->id] = true;
        }
      }
    });
    // Copies are made first, so that they start from the calls that the types were inferred for.
    std::vector<std::pair<Instruction*, Function*>> redirections;
    forEachInstruction(program_, [&](Instruction& instruction) {
      if (instruction.isCall() && instruction.function != nullptr) {
        if (Function* copy = copyFor(instruction)) {
          redirections.emplace_back(&instruction, copy);
        }
      }
    });
    for (const auto& [call, copy] : redirections) {
      call->function = copy;
    }
    return !redirections.empty();
  }

private:
  Function* copyFor(const Instruction& call) {
    Function& callee = *call.function;
    std::vector<const Type*> signature;
    bool knowsMore = false;
    for (const Variable* parameter : callee.parameters()) {
      const Type* argument = program_.typeOf(call.operands[signature.size()]);
      const Type* essence =
          isComputedWith_[parameter->id] ? essenceOf(program_.types, argument) : nullptr;
      knowsMore |= essence != nullptr && essence != essenceOf(program_.types, parameter->type);
      signature.push_back(essence);
    }
    if (!knowsMore) {
      return nullptr;
    }
    const auto [found, isNew] = copies_.try_emplace({&callee, std::move(signature)}, nullptr);
    if (isNew) {
      const std::size_t size = sizeOfFamily(callee, kLargestSpecialised);
      if (size <= std::min(kLargestSpecialised, budget_)) {
        budget_ -= size;
        found->second = &clone(program_, callee, Recursion::Copy);
      }
    }
    return found->second;
  }

  Program& program_;
  std::size_t& budget_;
  std::vector<bool> isComputedWith_;
  // For one round only: the next inference fits each copy's code to the callers that it has.
  std::map<std::pair<const Function*, std::vector<const Type*>>, Function*> copies_;
};

} // namespace

bool specialise(Program& program, std::size_t& budget) {
  const bool resolved = resolveClosedCalls(program);
  const bool changed = Specialiser(program, budget).run() || resolved;
  if (changed) {
    removeDeadCode(program);
  }
  return changed;
}

} // namespace pavo::flow
