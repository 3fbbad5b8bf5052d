// A record is an opaque, so every use of one calls the `:hide` or `:unhide` of its type. As unknown
// calls they would be slow, and would make their callers look as if they could do anything.
#include "codegen/flow/passes/passes.h"

namespace pavo::flow {
namespace {

const Instruction* primitiveBehind(const Operand& operand, BuiltinId id) {
  const Variable* variable = operand.variable;
  const Instruction* definition =
      variable != nullptr && !variable->isMutable ? variable->definition : nullptr;
  return definition != nullptr && definition->is(id) ? definition : nullptr;
}

// Null unless `function` was taken from the map that `(opaque :name)` gave.
const Builtin* accessorOf(const Operand& function) {
  const Instruction* lookup = primitiveBehind(function, BuiltinId::MapGet);
  const Instruction* type =
      lookup != nullptr ? primitiveBehind(lookup->operands[0], BuiltinId::Opaque) : nullptr;
  if (type == nullptr || type->operands.empty()) {
    return nullptr;
  }
  if (lookup->operands[1].sameAs(keyword("hide"))) {
    return &builtin(BuiltinId::Hide);
  }
  return lookup->operands[1].sameAs(keyword("unhide")) ? &builtin(BuiltinId::Unhide) : nullptr;
}

void resolveIn(Program& program, Function& function, Block& block) {
  for (std::size_t index = 0; index < block.code.size(); ++index) {
    Instruction& call = *block.code[index];
    const bool isUnary = call.isUnknownCall() && call.operands.size() == 2;
    const Builtin* accessor = isUnary ? accessorOf(call.operands[0]) : nullptr;
    if (accessor == nullptr) {
      continue;
    }
    if (call.op == Op::TailCall) {
      call.result = program.newVariable(function);
      call.result->definition = &call;
      block.code.push_back(program.newInstruction(Op::Return, call.origin, nullptr, {call.result}));
    }
    call.op = Op::Primitive;
    call.builtin = accessor;
    call.canThrow = accessor->has(Builtin::Throws);
  }
}

} // namespace

void resolveAccessors(Program& program) {
  for (Function* function : program.functions) {
    for (Block* block : function->blocks) {
      resolveIn(program, *function, *block);
    }
  }
}

} // namespace pavo::flow
