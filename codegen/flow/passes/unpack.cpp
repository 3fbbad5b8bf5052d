// A tuple or record that is passed to a block only to be taken apart is passed in parts. Those are
// then read from the literals, and the literals die. This covers the state of a `loop`, the
// branches of an `if`, and the several results of an inlined function.
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"
#include "runtime/collections/order.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// For each variable, the reads of it at a constant index or key, and whether it has other uses.
class FieldReads {
public:
  explicit FieldReads(Program& program)
      : reads_(program.variableCount()), isUsedWhole_(program.variableCount()) {
    forEachInstruction(program, [&](Instruction& instruction) { noteUses(instruction); });
  }

  const std::vector<Instruction*>& of(const Variable& variable) const {
    return reads_[variable.id];
  }

  // Whether it has no use but reads that `isField` accepts.
  bool areAllUses(const Variable& variable, const auto& isField) const {
    return !isUsedWhole_[variable.id] && std::ranges::all_of(of(variable), isField);
  }

private:
  void noteUses(Instruction& instruction) {
    const bool isGet = instruction.is(BuiltinId::ArrGet) || instruction.is(BuiltinId::MapGet);
    for (const Operand& operand : instruction.operands) {
      if (operand.variable == nullptr) {
        continue;
      }
      if (isGet && &operand == instruction.operands.data() &&
          instruction.operands[1].variable == nullptr) {
        reads_[operand.variable->id].push_back(&instruction);
      } else {
        isUsedWhole_[operand.variable->id] = true;
      }
    }
  }

  std::vector<std::vector<Instruction*>> reads_;
  std::vector<bool> isUsedWhole_;
};

BuiltinId getterOf(const Type& type) {
  return type.is(Kind::Map) ? BuiltinId::MapGet : BuiltinId::ArrGet;
}

Value keyOf(const Type& type, std::size_t field) {
  return type.is(Kind::Map) ? Value::object(tags::shape(Kind::Keyword), type.fieldNames[field])
                            : Value::integer(static_cast<Int>(field));
}

class Unpacker {
public:
  explicit Unpacker(Program& program) : program_(program), reads_(program) {}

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
  bool isWorthUnpacking(const Variable& parameter, std::size_t index,
                        const std::vector<Block*>& sources) const {
    const Type& type = *parameter.type;
    const auto isField = [&](const Instruction* read) {
      return read->is(getterOf(type)) && type.fieldOf(read->operands[1].constant);
    };
    const auto passesLiteral = [&](const Block* source) {
      const Variable* argument = source->terminator().operands[index].variable;
      return argument != nullptr && argument->definition != nullptr &&
             argument->definition->op == Op::MakeCollection;
    };
    return (type.is(Kind::Array) || type.is(Kind::Map)) && type.hasFields &&
           reads_.areAllUses(parameter, isField) && std::ranges::any_of(sources, passesLiteral);
  }

  // Leaves the whole as a parameter that nothing uses.
  void unpack(Function& function, Block& block, std::size_t index,
              const std::vector<Block*>& sources) {
    const Variable& whole = *block.parameters[index];
    const Type& type = *whole.type;
    const std::size_t firstField = block.parameters.size();
    for (std::size_t field = 0; field < type.fields.size(); ++field) {
      block.parameters.push_back(program_.newVariable(function));
      for (Block* source : sources) {
        Instruction& jump = source->terminator();
        Instruction* read =
            program_.newInstruction(Op::Primitive, jump.origin, program_.newVariable(function),
                                    {jump.operands[index], keyOf(type, field)});
        read->builtin = &builtin(getterOf(type));
        read->canThrow = false;
        source->code.insert(source->code.end() - 1, read);
        jump.operands.emplace_back(read->result);
      }
    }
    for (Instruction* read : reads_.of(whole)) {
      const std::size_t field = type.fieldOf(read->operands[1].constant).value_or(0);
      read->becomeCopyOf(block.parameters[firstField + field]);
    }
  }

  Program& program_;
  FieldReads reads_;
};

// Null unless `read` gets one of the record literal's fields.
const Operand* fieldRead(const Instruction& literal, const Instruction& read) {
  for (std::size_t key = 0; read.is(BuiltinId::MapGet) && key < literal.operands.size(); key += 2) {
    if (equal(literal.operands[key].constant, read.operands[1].constant)) {
      return &literal.operands[key + 1];
    }
  }
  return nullptr;
}

// A record that is needed anyway is still read, as a second reference would cost a field its
// ownership.
bool dissolveOutermost(Program& program) {
  const FieldReads reads(program);
  bool changed = false;
  forEachInstruction(program, [&](const Instruction& literal) {
    const auto isField = [&](const Instruction* read) { return fieldRead(literal, *read); };
    if (literal.op != Op::MakeCollection || !isRecordLiteral(literal) ||
        !reads.areAllUses(*literal.result, isField)) {
      return;
    }
    for (Instruction* read : reads.of(*literal.result)) {
      read->becomeCopyOf(*fieldRead(literal, *read));
      changed = true;
    }
  });
  return changed;
}

} // namespace

bool unpackParameters(Program& program) {
  const bool changed = Unpacker(program).run();
  if (changed) {
    simplify(program);
  }
  return changed;
}

// Each step uncovers the records that were inside the last ones.
bool dissolveRecords(Program& program) {
  constexpr int kDeepest = 8;
  int depth = 0;
  for (; depth < kDeepest && dissolveOutermost(program); ++depth) {
    simplify(program);
  }
  return depth > 0;
}

} // namespace pavo::flow
