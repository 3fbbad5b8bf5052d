#include "codegen/flow/graph.h"

#include "codegen/flow/components.h"

#include <algorithm>
#include <ranges>

namespace pavo::flow {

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
  return operand.variable != nullptr ? operand.variable->type : types.ofValue(operand.constant);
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

Instruction* Program::newJump(OriginId origin, Block* target, std::vector<Operand> arguments) {
  Instruction* jump = newInstruction(Op::Jump, origin, nullptr, std::move(arguments));
  jump->targets = {target};
  return jump;
}

std::vector<Block*> successors(const Block& block) {
  std::vector<Block*> next = block.terminator().targets;
  if (block.handler != nullptr && std::ranges::any_of(block.code, &Instruction::canThrow)) {
    next.push_back(block.handler);
  }
  return next;
}

namespace {

constexpr unsigned kUnordered = ~0U;

void appendInPostorder(Block* block, std::vector<Block*>& order) {
  block->index = 0;
  const std::vector<Block*> next = successors(*block);
  for (Block* successor : std::views::reverse(next)) {
    if (successor->index == kUnordered) {
      appendInPostorder(successor, order);
    }
  }
  order.push_back(block);
}

} // namespace

void orderBlocks(Function& function) {
  for (Block* block : function.blocks) {
    block->index = kUnordered;
  }
  std::vector<Block*> order;
  appendInPostorder(&function.entry(), order);
  std::ranges::reverse(order);
  function.blocks = std::move(order);
  for (unsigned index = 0; Block * block : function.blocks) {
    block->index = index++;
  }

  Edges edges(function.blocks.size());
  for (Block* block : function.blocks) {
    for (const Block* next : successors(*block)) {
      edges[block->index].push_back(next->index);
    }
    if (std::ranges::none_of(block->code, &Instruction::canThrow)) {
      block->handler = nullptr;
    }
  }
  const std::vector<unsigned> cycles = findCycles(edges);
  for (Block* block : function.blocks) {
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
