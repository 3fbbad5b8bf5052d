// The local clean-up that every other pass relies on. Arithmetic is left to LLVM, apart from
// constants, which are worth having early because they cross functions for free.
#include "codegen/flow/passes/passes.h"

#include "runtime/collections/order.h"
#include "runtime/collections/sequence.h"
#include "runtime/value/identity.h"

#include <algorithm>

namespace pavo::flow {
namespace {

constexpr int kMostRounds = 6;

const Instruction* definitionOf(const Operand& operand, Op op) {
  const Variable* variable = operand.variable;
  const bool isKnown = variable != nullptr && !variable->isMutable &&
                       variable->definition != nullptr && variable->definition->op == op;
  return isKnown ? variable->definition : nullptr;
}

std::optional<Kind> evidentKind(const Operand& operand) {
  if (operand.variable == nullptr) {
    return operand.constant.kind();
  }
  if (const Instruction* made = definitionOf(operand, Op::MakeCollection)) {
    return made->kinds.first();
  }
  return definitionOf(operand, Op::MakeFunction) ? std::optional(Kind::Function) : std::nullopt;
}

const Instruction* arrayLiteral(const Operand& operand) {
  const Instruction* made = definitionOf(operand, Op::MakeCollection);
  return made != nullptr && made->kinds == KindSet(Kind::Array) ? made : nullptr;
}

std::optional<Operand> foldScalars(const Instruction& call) {
  constexpr KindSet kScalars = KindSet::numbers() | KindSet::bools() | Kind::Nil | Kind::Char;
  const Builtin& builtin = *call.builtin;
  if (!builtin.result.within(kScalars) || builtin.result.empty() ||
      !builtin.dependsOnlyOnArguments()) {
    return std::nullopt;
  }
  std::vector<Value> arguments;
  for (const Operand& operand : call.operands) {
    if (operand.variable != nullptr || !(kScalars | Kind::Keyword).has(operand.constant.kind())) {
      return std::nullopt;
    }
    arguments.push_back(operand.constant);
  }
  const Value result = builtin.function(arguments.data(), arguments.size(), nullptr);
  return result.isThrown() ? std::nullopt : std::optional<Operand>(result);
}

std::optional<Operand> fold(const Instruction& instruction) {
  if (instruction.op == Op::HasKind) {
    const std::optional<Kind> kind = evidentKind(instruction.operands[0]);
    return kind ? std::optional<Operand>(Value::boolean(instruction.kinds.has(*kind)))
                : std::nullopt;
  }
  if (instruction.op == Op::Count || instruction.is(BuiltinId::ArrCount)) {
    const Operand& collection = instruction.operands[0];
    if (const Instruction* array = arrayLiteral(collection)) {
      return Value::integer(std::ssize(array->operands));
    }
    if (collection.isConstant(Kind::Array)) {
      return Value::integer(countOf(collection.constant));
    }
  }
  if (instruction.is(BuiltinId::ArrGet) && instruction.operands[1].isConstant(Kind::Int)) {
    const Operand& collection = instruction.operands[0];
    const Word index = instruction.operands[1].constant.payload;
    const Instruction* array = arrayLiteral(collection);
    if (array != nullptr && index < array->operands.size()) {
      return array->operands[index];
    }
    if (collection.isConstant(Kind::Array) && index < Word(countOf(collection.constant))) {
      return seq::get(collection.constant, static_cast<Int>(index));
    }
  }
  return instruction.op == Op::Primitive ? foldScalars(instruction) : std::nullopt;
}

// `(= (typeof x) :int)` is how Pavo asks for a kind, and inference understands the direct question.
void recogniseKindTest(Instruction& comparison) {
  for (std::size_t side = 0; side < 2 && comparison.is(BuiltinId::Equal); ++side) {
    const Instruction* query = definitionOf(comparison.operands[side], Op::Primitive);
    const Operand answer = comparison.operands[1 - side];
    if (query == nullptr || !query->is(BuiltinId::Typeof) || !answer.isConstant(Kind::Keyword)) {
      continue;
    }
    for (KindSet left = KindSet::any() - KindSet(Kind::Opaque, Kind::ValueOpaque); !left.empty();
         left = left - left.first()) {
      if (equal(typeKeyword(left.first()), answer.constant)) {
        comparison.kinds = comparison.kinds | left.first();
      }
    }
    comparison.becomeCopyOf(query->operands[0]);
    comparison.op = Op::HasKind;
  }
}

Block* evidentTarget(const Instruction& branch) {
  const Operand& selector = branch.operands[0];
  if (branch.op == Op::Branch) {
    const std::optional<Kind> kind = evidentKind(selector);
    return kind ? branch.targets[*kind > Kind::False ? 0 : 1] : nullptr;
  }
  if (selector.variable != nullptr) {
    return nullptr;
  }
  const auto found = std::ranges::find_if(
      branch.cases, [&](Value candidate) { return equal(candidate, selector.constant); });
  return branch.targets[found - branch.cases.begin()];
}

class Simplifier {
public:
  explicit Simplifier(Program& program) : program_(program) {}

  bool run() {
    for (Function* function : program_.functions) {
      function_ = function;
      const auto jumps = incomingJumps(*function);
      for (Block* block : function->blocks) {
        std::vector<Instruction*> code = removeTrivialParameters(*block, jumps[block->index]);
        code.insert(code.end(), block->code.begin(), block->code.end());
        block->code.clear();
        for (Instruction* instruction : code) {
          rewrite(*instruction, block->code);
        }
      }
      changed_ |= makeLoops(program_, *function) != 0;
      orderBlocks(*function);
      mergeBlocks();
    }
    forEachInstruction(program_, [&](Instruction& instruction) { resolveOperands(instruction); });
    return changed_;
  }

private:
  void resolve(Operand& operand) const {
    while (operand.variable != nullptr && operand.variable->id < replacements_.size() &&
           replacements_[operand.variable->id]) {
      operand = *replacements_[operand.variable->id];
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

  // Gives the copies that define the parameters which always have the same value.
  std::vector<Instruction*> removeTrivialParameters(Block& block,
                                                    const std::vector<Instruction*>& jumps) {
    std::vector<Instruction*> copies;
    for (std::size_t index = jumps.empty() ? 0 : block.parameters.size(); index-- > 0;) {
      Variable* parameter = block.parameters[index];
      std::optional<Operand> only;
      const bool isTrivial = std::ranges::all_of(jumps, [&](Instruction* jump) {
        Operand& argument = jump->operands[index];
        resolve(argument);
        if (!only && argument.variable != parameter) {
          only = argument;
        }
        return argument.variable == parameter || argument.sameAs(*only);
      });
      if (!isTrivial || !only) {
        continue;
      }
      copies.push_back(program_.newInstruction(Op::Copy, jumps[0]->origin, parameter, {*only}));
      const auto position = static_cast<std::ptrdiff_t>(index);
      block.parameters.erase(block.parameters.begin() + position);
      for (Instruction* jump : jumps) {
        jump->operands.erase(jump->operands.begin() + position);
      }
    }
    return copies;
  }

  void rewrite(Instruction& instruction, std::vector<Instruction*>& code) {
    resolveOperands(instruction);
    if (instruction.isUnknownCall()) {
      const Operand callee = instruction.operands[0];
      if (const Instruction* made = definitionOf(callee, Op::MakeFunction)) {
        changed_ |= resolveCall(program_, *function_, instruction, *made->function, code);
      } else if (callee.isConstant(Kind::Function)) {
        callBuiltin(instruction, *asBuiltin(callee.constant), code);
      }
    }
    if (instruction.op == Op::Branch || instruction.op == Op::Switch) {
      if (Block* target = evidentTarget(instruction)) {
        instruction = *program_.newJump(instruction.origin, target);
        changed_ = true;
      }
    }
    recogniseKindTest(instruction);
    if (const std::optional<Operand> folded = fold(instruction)) {
      instruction.becomeCopyOf(*folded);
      resolveOperands(instruction);
    }
    if (instruction.op != Op::Copy || !tryToReplace(*instruction.result, instruction.operands[0])) {
      code.push_back(&instruction);
    }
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
      }
    }
    std::erase_if(function_->blocks, [](const Block* block) { return block->code.empty(); });
  }

  Program& program_;
  Function* function_ = nullptr;
  std::vector<std::optional<Operand>> replacements_;
  bool changed_ = false;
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
    changed = Simplifier(program).run();
    removeDeadCode(program);
  }
}

} // namespace pavo::flow
