// Closure conversion by lambda lifting. Every function takes its captures as further parameters, so
// a known call needs no closure, and a function that is only called is never allocated. For one
// that escapes, the closure holds those arguments and a generated entry passes them on.
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace pavo::flow {

bool canBeGlobal(const Program& program, const Variable& variable) {
  return variable.owner == &program.toplevel() && !variable.repeats;
}

std::vector<std::vector<Variable*>> findCaptures(const Program& program) {
  std::vector<std::vector<Function*>> mentioners(program.functionCount());
  std::vector<std::pair<Function*, Variable*>> pending;
  for (Function* function : program.functions) {
    forEachInstruction(*function, [&](Instruction& instruction) {
      if (instruction.function != nullptr) {
        mentioners[instruction.function->id].push_back(function);
      }
      forEachVariable(instruction, [&](Variable* variable) {
        if (variable->owner != function && !canBeGlobal(program, *variable)) {
          pending.emplace_back(function, variable);
        }
      });
    });
  }
  std::vector<std::vector<Variable*>> captures(program.functionCount());
  std::unordered_set<std::uint64_t> seen;
  while (!pending.empty()) {
    const auto [function, variable] = pending.back();
    pending.pop_back();
    const std::uint64_t pair = std::uint64_t{function->id} << 32 | variable->id;
    if (variable->owner == function || !seen.insert(pair).second) {
      continue;
    }
    captures[function->id].push_back(variable);
    for (Function* mentioner : mentioners[function->id]) {
      pending.emplace_back(mentioner, variable);
    }
  }
  for (std::vector<Variable*>& variables : captures) {
    std::ranges::sort(variables, {}, &Variable::id);
  }
  return captures;
}

namespace {

class Converter {
public:
  explicit Converter(Program& program) : program_(program), captures_(findCaptures(program)) {}

  void run() {
    for (Function* function : program_.functions) {
      separateBoxes(*function);
    }
    for (Function* function : program_.functions) {
      for (Block* block : function->blocks) {
        passCaptures(*block);
      }
      receiveCaptures(*function);
    }
    for (Block* block : program_.toplevel().blocks) {
      storeGlobals(*block);
    }
  }

private:
  void separateBoxes(Function& function) {
    std::vector<Variable*>& captures = captures_[function.id];
    for (Variable* variable : captures) {
      if (variable->isMutable) {
        function.boxes.push_back(variable);
        const bool outlives = function.escapes || variable->storage == Storage::HeapBox;
        variable->storage = outlives ? Storage::HeapBox : Storage::StackBox;
      }
    }
    std::erase_if(captures, [](const Variable* variable) { return variable->isMutable; });
    function.captureCount = captures.size();
  }

  // Functions that are made together may capture one another, so all are made before any is filled.
  void passCaptures(Block& block) {
    std::vector<Instruction*> code;
    std::vector<Instruction*> fills;
    for (Instruction* instruction : block.code) {
      if (instruction->op != Op::MakeFunction) {
        code.insert(code.end(), fills.begin(), fills.end());
        fills.clear();
      }
      code.push_back(instruction);
      Function* function = instruction->function;
      if (function == nullptr || (function->captureCount == 0 && function->boxes.empty())) {
        continue;
      }
      Instruction* passer = instruction;
      if (instruction->op == Op::MakeFunction) {
        passer = program_.newInstruction(Op::Capture, instruction->origin, nullptr,
                                         {instruction->result});
        passer->function = function;
        fills.push_back(passer);
      }
      const std::vector<Variable*>& captures = captures_[function->id];
      passer->operands.insert(passer->operands.end(), captures.begin(), captures.end());
    }
    block.code = std::move(code);
  }

  void receiveCaptures(Function& function) {
    std::unordered_map<const Variable*, Variable*> parameters;
    for (const Variable* captured : captures_[function.id]) {
      function.parameters().push_back(program_.newVariableLike(*captured, function));
      parameters[captured] = function.parameters().back();
    }
    forEachInstruction(function, [&](Instruction& instruction) {
      forEachVariable(instruction, [&](Variable*& variable) {
        if (variable->owner != &function && !variable->isBoxed()) {
          variable = canBeGlobal(program_, *variable) ? globalFor(*variable) : parameters[variable];
        }
      });
    });
  }

  // An immutable variable stays local to the toplevel, which stores a copy for everyone else.
  Variable* globalFor(Variable& variable) {
    Variable*& global = globals_[&variable];
    if (global == nullptr) {
      global =
          variable.isMutable ? &variable : program_.newVariableLike(variable, program_.toplevel());
      global->storage = Storage::Global;
    }
    return global;
  }

  void storeGlobals(Block& block) {
    std::vector<Instruction*> code;
    std::vector<Variable*> defined = block.parameters;
    for (Instruction* instruction : block.code) {
      // Catch and CaughtSite stay first.
      if (instruction->op != Op::CaughtSite) {
        for (Variable* variable : std::exchange(defined, {})) {
          const auto found = globals_.find(variable);
          if (found != globals_.end() && !variable->isMutable) {
            code.push_back(
                program_.newInstruction(Op::Copy, variable->origin, found->second, {variable}));
          }
        }
      }
      code.push_back(instruction);
      defined.push_back(instruction->result);
    }
    block.code = std::move(code);
  }

  Program& program_;
  std::vector<std::vector<Variable*>> captures_;
  std::unordered_map<const Variable*, Variable*> globals_;
};

} // namespace

void convertClosures(Program& program) {
  Converter(program).run();
}

} // namespace pavo::flow
