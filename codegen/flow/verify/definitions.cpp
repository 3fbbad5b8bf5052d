// Dominance. To call or make a function is to use all that it captures, and the boxes it is handed.
#include "codegen/flow/dominators.h"
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/verify/checks.h"

#include <algorithm>

namespace pavo::flow {
namespace {

class DefinitionCheck {
public:
  DefinitionCheck(const Program& program, Invariants holding, Verdict& verdict)
      : program_(program), verdict_(verdict), isNested_((holding & Nested) != 0),
        definitions_(program.variableCount()),
        captures_(isNested_ ? findCaptures(program) : decltype(captures_)()) {}

  void run() {
    for (const Function* function : program_.functions) {
      verdict_.function = function_ = function;
      findDefinitions();
    }
    for (const Function* function : program_.functions) {
      verdict_.function = function_ = function;
      checkUses();
    }
  }

private:
  // Where a variable first has its value.
  struct Definition {
    const Function* function = nullptr;
    Point point;
  };

  void findDefinitions() {
    for (const Block* block : function_->blocks) {
      for (const Variable* parameter : block->parameters) {
        define(*parameter, nullptr, {block, 0});
      }
      for (std::size_t position = 0; const Instruction* instruction : block->code) {
        ++position;
        if (instruction->op == Op::Assign && !instruction->result->isMutable) {
          verdict_.reject(*instruction, "the variable is not mutable");
        } else if (instruction->op != Op::Assign && instruction->result != nullptr) {
          define(*instruction->result, instruction, {block, position});
        }
      }
    }
  }

  void define(const Variable& variable, const Instruction* instruction, Point point) {
    Definition& definition = definitions_[variable.id];
    if (variable.storage == Storage::Handover) { // each part that has it hands it over again
      definition.function = definition.function != nullptr ? definition.function : function_;
      return;
    }
    if (definition.function != nullptr || variable.definition != instruction) {
      verdict_.reject(nameOf(variable) + " does not have one definition");
    } else if (variable.storage != Storage::Global && variable.owner != function_) {
      verdict_.reject(nameOf(variable) + " has another owner");
    } else if (variable.storage == Storage::Global &&
               (!function_->isToplevel || point.block->repeats)) {
      verdict_.reject("the global " + nameOf(variable) + " may be declared more than once");
    }
    definition = {function_, point};
  }

  void checkUses() {
    const Dominators dominators(*function_);
    for (const Block* block : function_->blocks) {
      // Functions that are made together may capture one another.
      std::size_t endOfGroup = 0;
      for (std::size_t position = 0; position < block->code.size(); ++position) {
        const Instruction& instruction = *block->code[position];
        endOfGroup = std::max(endOfGroup, position);
        while (block->code[endOfGroup]->op == Op::MakeFunction) {
          ++endOfGroup;
        }
        forEachUse(instruction, [&](const Variable& variable) {
          if (!isAvailable(variable, dominators, {block, endOfGroup})) {
            verdict_.reject(instruction, "{} may have no value", nameOf(variable));
          }
        });
      }
    }
  }

  template <class Visit>
  void forEachUse(const Instruction& instruction, Visit visit) const {
    const auto visitAll = [&](const std::vector<Variable*>& variables) {
      std::ranges::for_each(variables, [&](const Variable* variable) { visit(*variable); });
    };
    for (const Operand& operand : instruction.operands) {
      if (operand.variable != nullptr) {
        visit(*operand.variable);
      }
    }
    if (instruction.op == Op::Assign) {
      visit(*instruction.result);
    }
    visitAll(instruction.lenders);
    if (const Function* function = instruction.function) {
      visitAll(isNested_ ? captures_[function->id] : function->boxes);
    }
  }

  bool isAvailable(const Variable& variable, const Dominators& dominators, Point use) const {
    const Definition& definition = definitions_[variable.id];
    if (definition.function == nullptr) {
      return false;
    }
    if (variable.storage == Storage::Handover) { // parts are numbered in the order that they run
      return definition.function->id < function_->id;
    }
    if (variable.storage == Storage::Global) { // set before any function that names it is made
      return true;
    }
    if (definition.function == function_) {
      return dominators.dominates(definition.point, use);
    }
    // A capture is checked where its function is called or made, unless nothing is around that.
    return isNested_ ? !function_->isToplevel
                     : std::ranges::count(function_->boxes, &variable) != 0;
  }

  const Program& program_;
  Verdict& verdict_;
  bool isNested_;
  std::vector<Definition> definitions_;
  std::vector<std::vector<Variable*>> captures_;
  const Function* function_ = nullptr;
};

} // namespace

void checkDefinitions(const Program& program, Invariants holding, Verdict& verdict) {
  DefinitionCheck(program, holding, verdict).run();
}

} // namespace pavo::flow
