// Closure conversion by lambda lifting. Every function takes its captures as further parameters, so
// a known call needs no closure, and a function that is only called is never allocated. For one
// that escapes, the closure holds those arguments and a generated entry passes them on.
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {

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
        if (variable->owner != &function && variable->storage == Storage::Local) {
          variable = parameters.at(variable);
        }
      });
    });
  }

  Program& program_;
  std::vector<std::vector<Variable*>> captures_;
};

} // namespace

void convertClosures(Program& program) {
  useGlobals(program, std::span(program.functions).subspan(1));
  Converter(program).run();
}

} // namespace pavo::flow
