// A tuple that is passed to a block only to be taken apart is passed in parts. The simplifier then
// reads those from the literals, and the literals die. This covers the state of a `loop`, the
// branches of an `if`, and the several results of an inlined function.
#include "frontend/flow/passes/passes.h"

#include <algorithm>

namespace pavo::flow {
namespace {

class Unpacker {
public:
  explicit Unpacker(Program& program)
      : program_(program), reads_(program.variableCount()), isUsedWhole_(program.variableCount()) {
    forEachInstruction(program, [&](Instruction& instruction) { noteUses(instruction); });
  }

  bool run() {
    bool changed = false;
    for (Function* function : program_.functions) {
      std::vector<std::vector<Block*>> sources(function->blocks.size());
      for (Block* block : function->blocks) {
        if (block->terminator().op == Op::Jump) {
          sources[block->terminator().targets[0]->index].push_back(block);
        }
      }
      for (Block* block : function->blocks) {
        for (std::size_t index = block->parameters.size(); index-- > 0;) {
          if (isWorthUnpacking(*block->parameters[index], index, sources[block->index])) {
            unpack(*function, *block, index, sources[block->index]);
            changed = true;
          }
        }
      }
    }
    return changed;
  }

private:
  void noteUses(Instruction& instruction) {
    for (const Operand& operand : instruction.operands) {
      if (operand.variable == nullptr) {
        continue;
      }
      if (instruction.is(BuiltinId::ArrGet) && &operand == instruction.operands.data() &&
          instruction.operands[1].variable == nullptr &&
          operand.variable->type->fieldOf(instruction.operands[1].constant)) {
        reads_[operand.variable->id].push_back(&instruction);
      } else {
        isUsedWhole_[operand.variable->id] = true;
      }
    }
  }

  bool isWorthUnpacking(const Variable& parameter, std::size_t index,
                        const std::vector<Block*>& sources) const {
    const auto passesLiteral = [&](const Block* source) {
      const Variable* argument = source->terminator().operands[index].variable;
      return argument != nullptr && argument->definition != nullptr &&
             argument->definition->op == Op::MakeCollection;
    };
    return parameter.type->is(Kind::Array) && parameter.type->hasFields &&
           !isUsedWhole_[parameter.id] && std::ranges::any_of(sources, passesLiteral);
  }

  // Leaves the tuple as a parameter that nothing uses.
  void unpack(Function& function, Block& block, std::size_t index,
              const std::vector<Block*>& sources) {
    const Variable& tuple = *block.parameters[index];
    const std::size_t firstField = block.parameters.size();
    for (Int field = 0; field < std::ssize(tuple.type->fields); ++field) {
      block.parameters.push_back(program_.newVariable(function));
      for (Block* source : sources) {
        Instruction& jump = source->terminator();
        Instruction* read =
            program_.newInstruction(Op::Primitive, jump.origin, program_.newVariable(function),
                                    {jump.operands[index], Value::integer(field)});
        read->builtin = &builtin(BuiltinId::ArrGet);
        read->canThrow = false;
        source->code.insert(source->code.end() - 1, read);
        jump.operands.emplace_back(read->result);
      }
    }
    for (Instruction* read : reads_[tuple.id]) {
      read->becomeCopyOf(block.parameters[firstField + read->operands[1].constant.payload]);
    }
  }

  Program& program_;
  std::vector<std::vector<Instruction*>> reads_;
  std::vector<bool> isUsedWhole_;
};

} // namespace

bool unpackTuples(Program& program) {
  return Unpacker(program).run();
}

} // namespace pavo::flow
