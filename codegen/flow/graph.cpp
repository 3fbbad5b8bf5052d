#include "codegen/flow/graph.h"

#include "codegen/flow/components.h"

#include <algorithm>
#include <ranges>

namespace pavo::flow {

bool Variable::isBundle() const {
  return definition != nullptr && definition->op == Op::Call && definition->function != nullptr &&
         definition->function->resultCount > 1;
}

const Instruction* Operand::definedBy(Op op) const {
  const bool isKnown = variable != nullptr && !variable->isMutable &&
                       variable->definition != nullptr && variable->definition->op == op;
  return isKnown ? variable->definition : nullptr;
}

bool Operand::sameAs(const Operand& other) const {
  if (variable != nullptr || other.variable != nullptr) {
    return variable == other.variable;
  }
  return constant.tag == other.constant.tag && constant.payload == other.constant.payload;
}

std::size_t Instruction::mentions(const Variable& variable) const {
  return std::ranges::count(operands, &variable, &Operand::variable);
}

void Instruction::becomeCopyOf(Operand source) {
  op = Op::Copy;
  operands = {source};
  builtin = nullptr;
  valueType = nullptr;
  kinds = {};
  canThrow = false;
}

std::string_view Function::title() const {
  if (name != nullptr) {
    return name->text();
  }
  return isToplevel ? "toplevel" : "fn";
}

std::size_t Function::size() const {
  std::size_t total = 0;
  for (const Block* block : blocks) {
    total += block->code.size();
  }
  return total;
}

bool Function::isInside(const Function& outer) const {
  const Function* around = this;
  while (around != nullptr && around != &outer) {
    around = around->parent;
  }
  return around != nullptr;
}

const Type* Program::typeOf(const Operand& operand) const {
  if (operand.variable == nullptr) {
    return types.ofValue(operand.constant);
  }
  const Type* type = operand.variable->type;
  return operand.narrowing != nullptr ? types.narrow(type, operand.narrowing) : type;
}

void Program::replace(Operand& operand, const Operand& source) const {
  const Type* known = operand.narrowing;
  operand = source;
  if (known != nullptr && source.variable != nullptr) {
    operand.narrowing = source.narrowing != nullptr ? types.narrow(known, source.narrowing) : known;
  }
}

Function* Program::newFunction(Function* parent) {
  Function& function = allFunctions_.emplace_back();
  function.id = allFunctions_.size() - 1;
  function.parent = parent;
  function.result = types.any();
  return &function;
}

Block* Program::newBlock(Function& function, Block* handler) {
  Block& block = blocks_.emplace_back();
  block.index = function.blocks.size();
  block.handler = handler;
  function.blocks.push_back(&block);
  return &block;
}

Variable* Program::newVariable(Function& owner) {
  Variable& variable = variables_.emplace_back();
  variable.id = variables_.size() - 1;
  variable.owner = &owner;
  variable.type = types.any();
  return &variable;
}

Variable* Program::newVariableLike(const Variable& model, Function& owner) {
  Variable* variable = newVariable(owner);
  variable->name = model.name;
  variable->origin = model.origin;
  variable->type = model.type;
  variable->isMutable = model.isMutable;
  return variable;
}

Instruction* Program::newInstruction(Op op, OriginId origin, Variable* result,
                                     std::vector<Operand> operands) {
  Instruction& instruction = instructions_.emplace_back();
  instruction.op = op;
  instruction.origin = origin;
  instruction.result = result;
  instruction.operands = std::move(operands);
  instruction.canThrow = instruction.has(OpFacts::Throws);
  if (result != nullptr && op != Op::Assign) {
    result->definition = &instruction;
  }
  return &instruction;
}

Instruction* Program::newInstructionLike(const Instruction& model, Variable* result) {
  Instruction& copy = *newInstruction(model.op, model.origin, result);
  copy = model;
  copy.result = result;
  return &copy;
}

Instruction* Program::newPrimitive(BuiltinId id, OriginId origin, Function& owner,
                                   std::vector<Operand> operands) {
  Instruction* call =
      newInstruction(Op::Primitive, origin, newVariable(owner), std::move(operands));
  call->builtin = &builtin(id);
  return call;
}

Instruction* Program::newJump(OriginId origin, Block* target, std::vector<Operand> arguments) {
  Instruction* jump = newInstruction(Op::Jump, origin, nullptr, std::move(arguments));
  jump->targets = {target};
  return jump;
}

Instruction* Program::newBranch(OriginId origin, Operand test, Block* then, Block* otherwise) {
  Instruction* branch = newInstruction(Op::Branch, origin, nullptr, {test});
  branch->targets = {then, otherwise};
  return branch;
}

Block* splitBlock(Program& program, Function& function, Block& block, std::size_t position) {
  Block* rest = program.newBlock(function, block.handler);
  rest->code.assign(block.code.begin() + static_cast<std::ptrdiff_t>(position), block.code.end());
  rest->repeats = block.repeats;
  block.code.resize(position);
  return rest;
}

void returnAfterCall(Program& program, Function& function, Block& block) {
  Instruction& call = block.terminator();
  call.op = Op::Call;
  call.result = program.newVariable(function);
  call.result->definition = &call;
  block.code.push_back(program.newInstruction(Op::Return, call.origin, nullptr, {call.result}));
  block.terminator().scope = call.scope;
}

Successors::Successors(const Block& block) : blocks_(block.terminator().targets) {
  if (block.handler != nullptr && std::ranges::any_of(block.code, &Instruction::canThrow)) {
    withHandler_ = block.terminator().targets;
    withHandler_.push_back(block.handler);
    blocks_ = withHandler_;
  }
}

namespace {

constexpr unsigned kUnordered = ~0U;

void appendInPostorder(Block* block, std::vector<Block*>& order) {
  block->index = 0;
  const Successors next(*block);
  for (Block* successor : std::views::reverse(next)) {
    if (successor->index == kUnordered) {
      appendInPostorder(successor, order);
    }
  }
  order.push_back(block);
}

// The blocks are in order, so a cycle stays between the ends of edges that lead backwards.
std::vector<unsigned> findCyclesOfBlocks(const Function& function) {
  Edges edges(function.blocks.size());
  unsigned earliest = kUnordered; // that this block or a later one leads to
  for (const Block* block : std::views::reverse(function.blocks)) {
    const Successors targets(*block);
    for (const Block* next : targets) {
      earliest = std::min(earliest, next->index);
    }
    if (earliest <= block->index) {
      edges[block->index].reserve(targets.end() - targets.begin());
      for (const Block* next : targets) {
        edges[block->index].push_back(next->index);
      }
    }
  }
  return findCycles(edges);
}

} // namespace

void orderBlocks(Function& function) {
  for (Block* block : function.blocks) {
    block->index = kUnordered;
  }
  std::vector<Block*> order;
  order.reserve(function.blocks.size());
  appendInPostorder(&function.entry(), order);
  std::ranges::reverse(order);
  function.blocks = std::move(order);
  for (unsigned index = 0; Block * block : function.blocks) {
    block->index = index++;
  }

  const std::vector<unsigned> cycles = findCyclesOfBlocks(function);
  for (Block* block : function.blocks) {
    if (block->handler != nullptr && std::ranges::none_of(block->code, &Instruction::canThrow)) {
      block->handler = nullptr;
    }
    block->repeats = cycles[block->index] != 0;
    for (Variable* parameter : block->parameters) {
      parameter->repeats = block->repeats;
    }
    for (const Instruction* instruction : block->code) {
      if (instruction->result != nullptr && instruction->op != Op::Assign) {
        instruction->result->repeats = block->repeats;
      }
    }
  }
}

std::vector<std::vector<Block*>> predecessors(const Function& function) {
  std::vector<std::vector<Block*>> sources(function.blocks.size());
  for (Block* block : function.blocks) {
    for (const Block* next : successors(*block)) {
      sources[next->index].push_back(block);
    }
  }
  return sources;
}

Block* onlySourceOf(const Block& block, const std::vector<std::vector<Block*>>& predecessors) {
  const std::vector<Block*>& sources = predecessors[block.index];
  return sources.size() == 1 && sources[0]->handler != &block ? sources[0] : nullptr;
}

bool isLoopHead(const Block& block, const std::vector<std::vector<Block*>>& predecessors) {
  return std::ranges::any_of(predecessors[block.index],
                             [&](const Block* source) { return source->index >= block.index; });
}

// A loop is a block that a later one leads back to, with all that lies on the ways there.
std::vector<unsigned> loopDepths(const Function& function) {
  const auto sources = predecessors(function);
  std::vector<unsigned> depths(function.blocks.size());
  std::vector<const Block*> lastLoop(function.blocks.size());
  for (Block* head : function.blocks) {
    std::vector<Block*> pending = sources[head->index];
    while (!pending.empty()) {
      const Block* block = pending.back();
      pending.pop_back();
      if (block->index >= head->index && std::exchange(lastLoop[block->index], head) != head) {
        ++depths[block->index];
        pending.insert(pending.end(), sources[block->index].begin(), sources[block->index].end());
      }
    }
  }
  return depths;
}

std::vector<std::vector<Instruction*>> incomingJumps(const Function& function) {
  std::vector<std::vector<Instruction*>> jumps(function.blocks.size());
  for (const Block* block : function.blocks) {
    Instruction& last = block->terminator();
    if (last.op == Op::Jump) {
      jumps[last.targets[0]->index].push_back(&last);
    }
  }
  return jumps;
}

} // namespace pavo::flow
