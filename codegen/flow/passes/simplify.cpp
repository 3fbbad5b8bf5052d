// The local clean-up that every other pass relies on.
#include "codegen/flow/passes/fold.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"

#include <algorithm>

namespace pavo::flow {
namespace {

constexpr int kMostRounds = 6;

// That `fun-apply` of a known array becomes a call with.
constexpr std::size_t kMostSpreadArguments = 16;

Block* evidentTarget(const Program& program, const Instruction& branch) {
  const Operand& selector = branch.operands[0];
  if (branch.op == Op::Branch) {
    const std::optional<Kind> kind = evidentKind(selector);
    return kind ? branch.targets[*kind > Kind::False ? 0 : 1] : nullptr;
  }
  return selector.variable == nullptr ? certainTarget(program, branch) : nullptr;
}

// A call with those items checks the function just as `fun-apply` does.
bool spreadArguments(Instruction& call) {
  std::optional<std::vector<Operand>> items =
      call.isApplication() ? evidentItems(call.operands[2], kMostSpreadArguments) : std::nullopt;
  if (items) {
    items->insert(items->begin(), call.operands[1]);
    call.operands = std::move(*items);
  }
  return items.has_value();
}

class Simplifier {
public:
  explicit Simplifier(Program& program) : program_(program) {}

  bool run() {
    std::vector<Instruction*> code;
    for (Function* function : program_.functions) {
      function_ = function;
      const auto jumps = incomingJumps(*function);
      for (Block* block : function->blocks) {
        code.clear();
        removeTrivialParameters(*block, jumps[block->index], code);
        code.insert(code.end(), block->code.begin(), block->code.end());
        block->code.clear();
        for (Instruction* instruction : code) {
          rewrite(*instruction, block->code);
        }
      }
      for (Block* block : std::vector(function->blocks)) {
        switchOnKinds(*block);
      }
      changed_ |= makeLoops(program_, *function) != 0;
      orderBlocks(*function);
      mergeBlocks();
    }
    if (!replacements_.empty()) {
      forEachInstruction(program_, [&](Instruction& instruction) { resolveOperands(instruction); });
    }
    return changed_;
  }

  bool hasTouchedCode() const { return changed_ || isTouched_; }

private:
  void resolve(Operand& operand) const {
    while (operand.variable != nullptr && operand.variable->id < replacements_.size() &&
           replacements_[operand.variable->id]) {
      program_.replace(operand, *replacements_[operand.variable->id]);
    }
  }

  void resolveOperands(Instruction& instruction) const {
    for (Operand& operand : instruction.operands) {
      resolve(operand);
    }
  }

  bool tryToReplace(const Variable& variable, const Operand& source) {
    // A global must not turn into a variable that needs capturing. And a toplevel variable that is
    // bound once can become a global, which a loop's cannot.
    const bool staysApart =
        source.variable != nullptr &&
        (source.variable->isMutable || variable.storage == Storage::Global ||
         (variable.owner == &program_.toplevel() && !variable.repeats && source.variable->repeats));
    if (variable.isMutable || staysApart) {
      return false;
    }
    if (source.variable != nullptr && source.variable->name == nullptr) {
      source.variable->name = variable.name;
      source.variable->origin = variable.origin;
    }
    replacements_.resize(program_.variableCount());
    replacements_[variable.id] = source;
    changed_ = true;
    return true;
  }

  // Adds the copies that define the parameters which always have the same value.
  void removeTrivialParameters(Block& block, const std::vector<Instruction*>& jumps,
                               std::vector<Instruction*>& copies) {
    for (std::size_t index = jumps.empty() ? 0 : block.parameters.size(); index-- > 0;) {
      Variable* parameter = block.parameters[index];
      std::optional<Operand> only;
      const bool isTrivial = std::ranges::all_of(jumps, [&](Instruction* jump) {
        Operand& argument = jump->operands[index];
        resolve(argument);
        if (!only && argument.variable != parameter) {
          only = argument;
          only->narrowing = jumps.size() == 1 ? argument.narrowing : nullptr;
        }
        return argument.variable == parameter || argument.sameAs(*only);
      });
      if (!isTrivial || !only) {
        continue;
      }
      isTouched_ = true;
      copies.push_back(program_.newInstruction(Op::Copy, jumps[0]->origin, parameter, {*only}));
      const auto position = static_cast<std::ptrdiff_t>(index);
      block.parameters.erase(block.parameters.begin() + position);
      for (Instruction* jump : jumps) {
        jump->operands.erase(jump->operands.begin() + position);
      }
    }
  }

  void rewrite(Instruction& instruction, std::vector<Instruction*>& code) {
    resolveOperands(instruction);
    if (spreadArguments(instruction) || passAsRest(instruction, code)) {
      resolveOperands(instruction);
      changed_ = true;
    }
    if (instruction.isUnknownCall()) {
      const Operand callee = instruction.operands[0];
      if (const Instruction* made = callee.definedBy(Op::MakeFunction)) {
        changed_ |= resolveCall(program_, *function_, instruction, *made->function, code);
      } else if (callee.isConstant(Kind::Function)) {
        callBuiltin(instruction, *asBuiltin(callee.constant), code);
      }
    }
    if (instruction.op == Op::Branch || instruction.op == Op::Switch) {
      if (Block* target = evidentTarget(program_, instruction)) {
        instruction = *program_.newJump(instruction.origin, target);
        changed_ = true;
      }
    }
    if (makeDirect(instruction)) {
      resolveOperands(instruction);
      changed_ = true;
    }
    chooseInPairs(instruction, code);
    if (const std::optional<Operand> folded = fold(instruction)) {
      instruction.becomeCopyOf(*folded);
      isTouched_ = true;
      resolveOperands(instruction);
    }
    if (instruction.op != Op::Copy || !tryToReplace(*instruction.result, instruction.operands[0])) {
      code.push_back(&instruction);
    }
  }

  // A function that gathers all its arguments into an array can be given the one of `fun-apply`.
  bool passAsRest(Instruction& call, std::vector<Instruction*>& code) {
    const Instruction* made =
        call.isApplication() ? call.operands[1].definedBy(Op::MakeFunction) : nullptr;
    if (made == nullptr || !made->function->hasRest || made->function->arity != 0) {
      return false;
    }
    call.function = made->function;
    call.operands = {call.operands[2]};
    // This throws if it is no array.
    code.push_back(
        program_.newPrimitive(BuiltinId::ArrCount, call.origin, *function_, call.operands));
    code.back()->scope = call.scope;
    return true;
  }

  // `min` and `max` have fast paths for two arguments.
  void chooseInPairs(Instruction& call, std::vector<Instruction*>& code) {
    if (call.op != Op::Primitive || call.builtin->typing != Typing::AnyArgument ||
        call.operands.size() < 3 || call.operands.size() > kMostSpreadArguments) {
      return;
    }
    Operand chosen = call.operands.front();
    for (const Operand& next : std::span(call.operands).subspan(1, call.operands.size() - 2)) {
      code.push_back(program_.newInstructionLike(call, program_.newVariable(*function_)));
      code.back()->operands = {chosen, next};
      chosen = code.back()->result;
    }
    call.operands = {chosen, call.operands.back()};
    isTouched_ = true;
  }

  // A `case` on `(typeof x)` becomes a row of `has-kind`, which inference and `narrow` understand.
  void switchOnKinds(Block& block) {
    const Instruction& choice = block.terminator();
    const Instruction* query =
        choice.op == Op::Switch ? choice.operands[0].definedBy(Op::Primitive) : nullptr;
    if (query == nullptr || !query->is(BuiltinId::Typeof)) {
      return;
    }
    const auto add = [&](Block& to, Instruction* instruction) {
      instruction->scope = choice.scope;
      return to.code.emplace_back(instruction);
    };
    block.code.pop_back();
    Block* current = &block;
    for (std::size_t index = 0; index < choice.cases.size(); ++index) {
      Variable* fits = program_.newVariable(*function_);
      add(*current, program_.newInstruction(Op::HasKind, choice.origin, fits, query->operands))
          ->kinds = kindsCalled(choice.cases[index]);
      Block* next = program_.newBlock(*function_);
      add(*current, program_.newBranch(choice.origin, fits, choice.targets[index], next));
      current = next;
    }
    add(*current, program_.newJump(choice.origin, choice.targets.back()));
    changed_ = true;
  }

  void callBuiltin(Instruction& call, const Builtin& builtin, std::vector<Instruction*>& code) {
    if (builtin.has(Builtin::Calls) || !builtin.accepts(call.operands.size() - 1)) {
      return;
    }
    changed_ = true;
    call.operands.erase(call.operands.begin());
    if (call.op == Op::Call) {
      call.op = Op::Primitive;
      call.builtin = &builtin;
      return;
    }
    Variable* result = program_.newVariable(*function_);
    code.push_back(program_.newInstruction(Op::Primitive, call.origin, result, call.operands));
    code.back()->builtin = &builtin;
    call = *program_.newInstruction(Op::Return, call.origin, nullptr, {result});
  }

  void mergeBlocks() {
    std::vector<unsigned> predecessors(function_->blocks.size());
    for (const Block* block : function_->blocks) {
      for (const Block* target : block->terminator().targets) {
        ++predecessors[target->index];
      }
    }
    for (Block* block : function_->blocks) {
      bool throws = std::ranges::any_of(block->code, &Instruction::canThrow);
      while (!block->code.empty() && block->terminator().op == Op::Jump) {
        Block* next = block->terminator().targets[0];
        const bool nextThrows = std::ranges::any_of(next->code, &Instruction::canThrow);
        if (predecessors[next->index] != 1 || !next->parameters.empty() ||
            (throws && nextThrows && block->handler != next->handler)) {
          break;
        }
        block->handler = nextThrows ? next->handler : block->handler;
        throws |= nextThrows;
        block->code.pop_back();
        block->code.insert(block->code.end(), next->code.begin(), next->code.end());
        next->code.clear();
        isTouched_ = true;
      }
    }
    std::erase_if(function_->blocks, [](const Block* block) { return block->code.empty(); });
  }

  Program& program_;
  Function* function_ = nullptr;
  std::vector<std::optional<Operand>> replacements_;
  bool changed_ = false;   // so that another round may find more
  bool isTouched_ = false; // in some other way
};

} // namespace

bool resolveCall(Program& program, Function& caller, Instruction& call, Function& function,
                 std::vector<Instruction*>& before) {
  const Word count = call.operands.size() - 1;
  if (function.hasRest ? count < function.arity : count != function.arity) {
    return false;
  }
  call.function = &function;
  call.operands.erase(call.operands.begin());
  if (function.hasRest) {
    const auto first = call.operands.begin() + static_cast<std::ptrdiff_t>(function.arity);
    Variable* rest = program.newVariable(caller);
    before.push_back(program.newInstruction(Op::MakeCollection, call.origin, rest,
                                            {first, call.operands.end()}));
    before.back()->kinds = Kind::Array;
    call.operands.resize(function.arity);
    call.operands.emplace_back(rest);
  }
  return true;
}

std::size_t makeLoops(Program& program, Function& function) {
  Block& head = function.entry();
  std::size_t loops = 0;
  for (const Block* block : function.blocks) {
    Instruction& call = block->terminator();
    if (call.op == Op::TailCall && call.function == &function) {
      call = *program.newJump(call.origin, &head, call.operands);
      ++loops;
    }
  }
  if (loops != 0) {
    Block* entry = program.newBlock(function);
    for (const Variable* parameter : head.parameters) {
      entry->parameters.push_back(program.newVariableLike(*parameter, function));
    }
    const std::vector<Operand> arguments(entry->parameters.begin(), entry->parameters.end());
    entry->code = {program.newJump(function.origin, &head, arguments)};
    std::swap(function.blocks.front(), function.blocks.back());
  }
  return loops;
}

void simplify(Program& program) {
  bool changed = true;
  for (int round = 0; changed && round < kMostRounds; ++round) {
    Simplifier simplifier(program);
    changed = simplifier.run();
    if (round == 0 || simplifier.hasTouchedCode()) {
      removeDeadCode(program);
    }
  }
}

} // namespace pavo::flow
