// Appends instructions to a function of the flow graph.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

class Builder {
public:
  Builder(Program& program, Function& function)
      : program_(program), function_(function), block_(program.newBlock(function)) {}

  Program& program() const { return program_; }
  Function& function() const { return function_; }

  // Of the blocks that are made from now on, and of the instructions.
  Block* handler = nullptr;
  OriginId origin = 0;
  const DebugVariable* scope = nullptr;

  Block* newBlock(std::size_t parameterCount = 0) {
    Block* block = program_.newBlock(function_, handler);
    while (block->parameters.size() < parameterCount) {
      block->parameters.push_back(program_.newVariable(function_));
    }
    return block;
  }

  void continueIn(Block* block) { block_ = block; }

  Instruction& add(Instruction& instruction) {
    instruction.scope = scope;
    return *block_->code.emplace_back(&instruction);
  }

  Instruction& add(Op op, Variable* result, std::vector<Operand> operands = {}) {
    return add(*program_.newInstruction(op, origin, result, std::move(operands)));
  }

  Instruction& compute(Op op, std::vector<Operand> operands = {}) {
    return add(op, program_.newVariable(function_), std::move(operands));
  }

  Variable* primitive(const Builtin& builtin, std::vector<Operand> arguments) {
    Instruction& instruction = compute(Op::Primitive, std::move(arguments));
    instruction.builtin = &builtin;
    return instruction.result;
  }

  // For arguments that earlier tests have shown to be right.
  Variable* safePrimitive(BuiltinId id, std::vector<Operand> arguments) {
    Variable* result = primitive(builtin(id), std::move(arguments));
    result->definition->canThrow = false;
    return result;
  }

  Variable* hasKind(Operand value, KindSet kinds) {
    Instruction& instruction = compute(Op::HasKind, {value});
    instruction.kinds = kinds;
    return instruction.result;
  }

  Variable* makeCollection(Kind kind, std::vector<Operand> items) {
    Instruction& instruction = compute(Op::MakeCollection, std::move(items));
    instruction.kinds = kind;
    return instruction.result;
  }

  void jump(Block* target, std::vector<Operand> arguments = {}) {
    add(Op::Jump, nullptr, std::move(arguments)).targets = {target};
  }

  Instruction& branch(Operand test, Block* then, Block* otherwise) {
    Instruction& instruction = add(Op::Branch, nullptr, {test});
    instruction.targets = {then, otherwise};
    return instruction;
  }

  // Goes on in a new block if `test` is truthy.
  void require(Operand test, Block* otherwise) {
    Block* then = newBlock();
    branch(test, then, otherwise);
    continueIn(then);
  }

  // Goes on in a new block if `value` is one of `accepted`, and throws a type error if not.
  void requireKind(Operand value, KindSet accepted, Kind expected) {
    Block* mismatch = newBlock();
    mismatch->code.push_back(program_.newInstruction(Op::ThrowType, origin, nullptr, {value}));
    mismatch->terminator().kinds = expected;
    mismatch->terminator().scope = scope;
    require(hasKind(value, accepted), mismatch);
  }

  Block* newNoMatchBlock(Operand value) {
    Block* block = newBlock();
    block->code.push_back(program_.newInstruction(Op::ThrowNoMatch, origin, nullptr, {value}));
    block->terminator().scope = scope;
    return block;
  }

private:
  Program& program_;
  Function& function_;
  Block* block_;
};

} // namespace pavo::flow
