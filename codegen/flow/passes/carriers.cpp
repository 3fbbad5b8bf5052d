#include "codegen/flow/passes/carriers.h"

#include "codegen/flow/passes/passes.h"

#include <algorithm>

namespace pavo::flow {
namespace {

class CarrierMaker {
public:
  CarrierMaker(Program& program, Function& function) : program_(program), function_(function) {}

  void run(std::span<Block* const> blocks) {
    for (const Block* block : blocks) {
      for (const Variable* parameter : block->parameters) {
        homes_[parameter] = block;
      }
      for (const Instruction* instruction : block->code) {
        if (variableDefinedBy(*instruction) != nullptr && instruction->op != Op::StartCursor) {
          homes_[instruction->result] = block;
        }
      }
    }
    std::ranges::for_each(function_.blocks, [&](Block* block) { readCarriers(*block); });
    std::ranges::for_each(function_.blocks, [&](Block* block) { assignCarriers(*block); });
    std::vector<Instruction*>& entry = function_.entry().code;
    entry.insert(entry.begin(), declarations_.begin(), declarations_.end());
  }

private:
  void readCarriers(Block& block) {
    for (Instruction* instruction : std::exchange(block.code, {})) {
      for (Operand& operand : instruction->operands) {
        const auto home = homes_.find(operand.variable);
        if (home != homes_.end() && home->second != &block) {
          Variable* carrier = carrierOf(*operand.variable, instruction->origin);
          operand.variable = program_.newVariableLike(*operand.variable, function_);
          block.code.push_back(
              program_.newInstruction(Op::Copy, instruction->origin, operand.variable, {carrier}));
        }
      }
      block.code.push_back(instruction);
    }
  }

  Variable* carrierOf(const Variable& variable, OriginId origin) {
    Variable*& carrier = carriers_[&variable];
    if (carrier == nullptr) {
      carrier = program_.newVariableLike(variable, function_);
      carrier->isMutable = true;
      declarations_.push_back(program_.newInstruction(Op::Copy, origin, carrier, {Value::nil()}));
    }
    return carrier;
  }

  // Each at once, as a handler may read it.
  void assignCarriers(Block& block) {
    const OriginId origin = block.terminator().origin;
    const std::vector<Instruction*> code = std::exchange(block.code, {});
    const auto assign = [&](Variable* variable) {
      if (const auto found = carriers_.find(variable); found != carriers_.end()) {
        block.code.push_back(
            program_.newInstruction(Op::Assign, origin, found->second, {variable}));
      }
    };
    std::ranges::for_each(block.parameters, assign);
    for (Instruction* instruction : code) {
      block.code.push_back(instruction);
      assign(variableDefinedBy(*instruction));
    }
  }

  Program& program_;
  Function& function_;
  std::unordered_map<const Variable*, const Block*> homes_;
  std::unordered_map<const Variable*, Variable*> carriers_;
  std::vector<Instruction*> declarations_;
};

} // namespace

Instruction renamed(const Program& program, Instruction instruction, const Renaming& renaming) {
  for (Operand& operand : instruction.operands) {
    if (const auto found = renaming.find(operand.variable); found != renaming.end()) {
      program.replace(operand, found->second);
    }
  }
  return instruction;
}

bool canDefineAgain(const Block& block, const std::vector<bool>& isCaptured) {
  const auto isPlain = [&](const Variable* variable) {
    return variable == nullptr || (!variable->isMutable && variable->storage == Storage::Local &&
                                   !isCaptured[variable->id]);
  };
  return std::ranges::all_of(block.parameters, isPlain) &&
         std::ranges::all_of(block.code,
                             [&](auto* each) { return isPlain(variableDefinedBy(*each)); });
}

void addCarriers(Program& program, Function& function, std::span<Block* const> blocks) {
  CarrierMaker(program, function).run(blocks);
}

void removeCarriers(Program& program) {
  removeDeadCode(program);
  promoteVariables(program);
  simplify(program);
}

} // namespace pavo::flow
