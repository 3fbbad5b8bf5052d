#include "codegen/flow/types/inference.h"
#include "codegen/flow/verify/checks.h"

namespace pavo::flow {
namespace {

class TypeCheck {
public:
  TypeCheck(const Program& program, Verdict& verdict)
      : program_(program), verdict_(verdict), functionValues_(program) {}

  void check(const Function& function) {
    verdict_.function = &function;
    forEachInstruction(function, [&](Instruction& instruction) {
      forEachVariable(instruction, [&](const Variable* variable) {
        if (!functionValues_.cover(variable->type)) {
          verdict_.reject(instruction, "the type of {} names a function that has no value",
                          nameOf(*variable));
        }
      });
      if (instruction.result != nullptr) {
        expectFit(instruction, typeOfResult(program_, instruction), instruction.result->type);
      } else if (instruction.op == Op::Return || instruction.op == Op::TailCall) {
        expectFit(instruction, typeOfResult(program_, instruction), function.result);
      }
      checkArguments(instruction);
      forEachSlotWritten(instruction, [&](std::size_t slot, const Operand& item) {
        expectFit(instruction, program_.typeOf(item), instruction.valueType->slots[slot]);
      });
    });
  }

private:
  void checkArguments(const Instruction& instruction) {
    const std::span<const Operand> operands = instruction.operands;
    for (std::size_t index = 0; index < operands.size(); ++index) {
      const Variable* receiver = instruction.receiverOf(index);
      if (instruction.op == Op::Capture && index > 0) {
        receiver = std::span(instruction.function->parameters()).last(operands.size() - index)[0];
      }
      if (receiver != nullptr) {
        expectFit(instruction, program_.typeOf(operands[index]), receiver->type);
      }
    }
    if (instruction.op == Op::MakeFunction) {
      const Function& function = *instruction.function;
      for (const Variable* parameter : std::span(function.parameters()).first(function.arity)) {
        expectFit(instruction, program_.types.any(), parameter->type);
      }
    }
  }

  void expectFit(const Instruction& instruction, const Type* given, const Type* expected) {
    if (program_.types.join(given, expected) != expected) {
      verdict_.reject(instruction, "{} does not fit {}", describe(*given), describe(*expected));
    }
  }

  const Program& program_;
  Verdict& verdict_;
  FunctionValues functionValues_;
};

} // namespace

void checkTypes(const Program& program, Invariants holding, Verdict& verdict) {
  if ((holding & Typed) == 0) {
    return;
  }
  TypeCheck check(program, verdict);
  for (const Function* function : program.functions) {
    check.check(*function);
  }
}

} // namespace pavo::flow
