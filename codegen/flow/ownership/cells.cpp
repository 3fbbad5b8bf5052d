// A cell keeps the owned bit of its content, and by default reading it clears that. Anyone may hold
// the cell, so there are only two exceptions, and neither reaches over a call or out of a block:
//
// - a reading that builtins only look at;
// - a reading that is updated and put straight back: `(cell-set c (arr-push (cell-get c) x))`.
//   It is read again just before the update, with its bit.
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

bool isReading(const Instruction& instruction) {
  return instruction.is(BuiltinId::CellGet) && instruction.result->storage == Storage::Local &&
         !instruction.result->isMutable && instruction.result->type->mayBeOwned();
}

class CellAnalysis {
public:
  CellAnalysis(Program& program, Function& function) : program_(program), function_(function) {}

  void run() {
    forEachInstruction(function_, [&](const Instruction& instruction) {
      for (const Operand& operand : instruction.operands) {
        const Variable* variable = operand.variable;
        if (variable != nullptr && variable->definition != nullptr &&
            isReading(*variable->definition)) {
          ++unseenUses_[variable];
        }
      }
    });
    for (std::size_t index = 0; !unseenUses_.empty() && index < function_.blocks.size(); ++index) {
      analyse(*function_.blocks[index]);
    }
  }

private:
  void analyse(Block& block) {
    std::vector<Instruction*> code;
    current_.clear();
    for (std::size_t position = 0; position < block.code.size(); ++position) {
      Instruction& instruction = *block.code[position];
      const bool isPutBack =
          position + 1 < block.code.size() && putsBack(*block.code[position + 1], instruction);
      if (isPutBack) {
        code.push_back(takeFromCell(instruction.operands[0]));
      }
      if (isPutBack || instruction.isCall() || instruction.is(BuiltinId::CellSet)) {
        current_.clear();
      }
      noteLooks(instruction);
      if (isReading(instruction)) {
        current_[instruction.result] = {};
      }
      code.push_back(&instruction);
    }
    block.code = std::move(code);
  }

  bool putsBack(const Instruction& store, const Instruction& update) const {
    if (!store.is(BuiltinId::CellSet) || !update.isUpdate() ||
        store.operands[1].variable != update.result) {
      return false;
    }
    const Operand& old = update.operands[0];
    const Variable* cell = store.operands[0].variable;
    return old.use == Use::Move && current_.contains(old.variable) && cell != nullptr &&
           !cell->isMutable && old.variable->definition->operands[0].variable == cell;
  }

  Instruction* takeFromCell(Operand& old) {
    const Instruction& first = *old.variable->definition;
    countLook(*old.variable);
    old.variable = program_.newVariableLike(*old.variable, function_);
    Instruction* take =
        program_.newInstruction(first.op, first.origin, old.variable, first.operands);
    take->builtin = first.builtin;
    take->scope = first.scope;
    take->access = Access::Take;
    take->canThrow = false;
    return take;
  }

  void noteLooks(Instruction& instruction) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Variable* variable = instruction.operands[index].variable;
      const OperandFacts facts = instruction.factsOfOperand(index);
      // A cursor and a debugger go on looking, and an error could not tell the cell of its quote.
      const bool isBrief = instruction.op == Op::Primitive || instruction.slot() == Slot::Ignores;
      if (current_.contains(variable) && isBrief && facts.demand == Demand::Borrow &&
          !(facts.isQuoted && instruction.canThrow)) {
        current_[variable].push_back(&instruction);
        countLook(*variable);
      }
    }
  }

  void countLook(const Variable& reading) {
    if (--unseenUses_[&reading] > 0) {
      return;
    }
    reading.definition->access = Access::Peek;
    // The cell still has the items, and they may outlive this stretch of code.
    for (Instruction* look : current_[&reading]) {
      if (look->isExtraction() && look->result->type->mayBeOwned()) {
        look->access = Access::Share;
      }
    }
  }

  Program& program_;
  Function& function_;
  std::unordered_map<const Variable*, std::size_t> unseenUses_;
  // The readings that their cells are sure to hold still, and what has looked at each.
  std::unordered_map<const Variable*, std::vector<Instruction*>> current_;
};

} // namespace

void decideCells(Program& program) {
  for (Function* function : program.functions) {
    CellAnalysis(program, *function).run();
  }
}

} // namespace pavo::flow
