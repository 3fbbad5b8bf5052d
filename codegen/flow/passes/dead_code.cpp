// Marks what the toplevel's effects depend on, and removes the rest. Marking rather than counting
// also finds dead loop variables and functions that only call one another.
#include "codegen/flow/passes/passes.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// To make a new identity moves the later ones along in the order, but none past another.
bool isOnlyForItsResult(const Instruction& instruction) {
  return instruction.isPure() || (instruction.op == Op::Primitive && !instruction.canThrow &&
                                  instruction.builtin->has(Builtin::OnlyMakes));
}

// `isFirst` is whether nothing runs before the block.
void removeEmptyStatements(Block& block, bool isFirst) {
  bool isEmpty = isFirst;
  std::erase_if(block.code, [&](const Instruction* instruction) {
    const bool isBoundary = instruction->op == Op::Boundary;
    return std::exchange(isEmpty, isBoundary) && isBoundary;
  });
}

class Marker {
public:
  explicit Marker(Program& program)
      : program_(program), isNeeded_(program.variableCount()), lastSource_(program.variableCount()),
        isLive_(program.functionCount()) {}

  void run() {
    Function& toplevel = program_.toplevel();
    do {
      findGlobals(toplevel);
    } while (cutOffAtMissingGlobals(toplevel));
    program_.functions.clear();
    need(toplevel);
    for (std::size_t scanned = 0; scanned < program_.functions.size(); ++scanned) {
      scan(*program_.functions[scanned]);
      while (!pending_.empty()) {
        const Variable* variable = pending_.back();
        pending_.pop_back();
        follow(*variable);
      }
    }
    for (Function* function : program_.functions) {
      sweep(*function);
    }
  }

private:
  struct Source {
    const Variable* argument = nullptr;
    unsigned previous = 0;
  };

  void findGlobals(Function& toplevel) {
    orderBlocks(toplevel);
    isDeclared_.assign(program_.variableCount(), false);
    forEachInstruction(toplevel, [&](const Instruction& instruction) {
      if (instruction.op == Op::Copy && instruction.result->storage == Storage::Global) {
        isDeclared_[instruction.result->id] = true;
      }
    });
  }

  // A call that was resolved by its type can outlive the code that made the function, and declared
  // its globals. Then it can never be reached.
  bool cutOffAtMissingGlobals(const Function& function) {
    const auto namesMissing = [&](Instruction* instruction) {
      bool isMissing = false;
      forEachVariable(*instruction, [&](const Variable* variable) {
        isMissing |= variable->storage == Storage::Global && !isDeclared_[variable->id];
      });
      return isMissing;
    };
    bool changed = false;
    for (Block* block : function.blocks) {
      if (auto first = std::ranges::find_if(block->code, namesMissing);
          first != block->code.end()) {
        *first = program_.newInstruction(Op::Unreachable, (*first)->origin);
        block->code.erase(first + 1, block->code.end());
        changed = true;
      }
    }
    return changed;
  }

  void need(Function& function) {
    if (!isLive_[function.id]) {
      isLive_[function.id] = true;
      function.escapes = false;
      program_.functions.push_back(&function);
    }
  }

  void need(const Variable* variable) {
    if (variable != nullptr && !isNeeded_[variable->id]) {
      isNeeded_[variable->id] = true;
      pending_.push_back(variable);
    }
  }

  void need(const Instruction& instruction) {
    for (const Operand& operand : instruction.operands) {
      need(operand.variable);
    }
    if (instruction.op == Op::Assign) {
      need(instruction.result);
    }
    if (instruction.function != nullptr) {
      need(*instruction.function);
      instruction.function->escapes |= instruction.op == Op::MakeFunction;
    }
  }

  void follow(const Variable& variable) {
    if (variable.definition != nullptr) {
      need(*variable.definition);
    }
    for (unsigned index = lastSource_[variable.id]; index != 0; index = sources_[index].previous) {
      need(sources_[index].argument);
    }
  }

  void scan(Function& function) {
    if (!function.isToplevel) {
      cutOffAtMissingGlobals(function);
      orderBlocks(function);
    }
    forEachInstruction(function, [&](const Instruction& instruction) {
      if (instruction.op == Op::Jump) {
        for (std::size_t index = 0; const Operand& argument : instruction.operands) {
          unsigned& last = lastSource_[instruction.targets[0]->parameters[index++]->id];
          sources_.push_back({argument.variable, std::exchange(last, sources_.size())});
        }
      } else if (!isOnlyForItsResult(instruction)) {
        need(instruction);
      }
    });
  }

  void sweep(Function& function) {
    for (Block* block : function.blocks) {
      std::erase_if(block->code, [&](const Instruction* instruction) {
        return isOnlyForItsResult(*instruction) && !isNeeded_[instruction->result->id];
      });
      removeEmptyStatements(*block, block == &function.entry());
      if (Instruction& jump = block->terminator(); jump.op == Op::Jump) {
        std::size_t kept = 0;
        for (std::size_t index = 0; index < jump.operands.size(); ++index) {
          if (isNeeded_[jump.targets[0]->parameters[index]->id]) {
            jump.operands[kept++] = jump.operands[index];
          }
        }
        jump.operands.resize(kept);
      }
    }
    for (Block* block : std::span(function.blocks).subspan(1)) {
      std::erase_if(block->parameters,
                    [&](const Variable* parameter) { return !isNeeded_[parameter->id]; });
    }
  }

  Program& program_;
  std::vector<bool> isNeeded_;
  // What jumps pass to each block parameter, as linked lists that end at index 0.
  std::vector<Source> sources_ = std::vector<Source>(1);
  std::vector<unsigned> lastSource_;
  std::vector<bool> isDeclared_; // of a global: by the toplevel
  std::vector<bool> isLive_;
  std::vector<const Variable*> pending_;
};

} // namespace

void removeDeadCode(Program& program) {
  Marker(program).run();
}

} // namespace pavo::flow
