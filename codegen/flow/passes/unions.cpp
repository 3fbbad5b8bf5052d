// `(map-union {:x 1, :y 2} m)` is how a program sets several fields at once. This pass makes such a
// call a chain of inserts, so that the literal is never made, a record keeps its shape and its
// types, and the ownership passes see which slots are replaced. It does the same for a union of
// sets, and for the difference of a set and a literal.
//
// It assumes that an insert rejects a wrong collection with the same error as the call would, and
// that no program can tell two equal keys apart.
#include "codegen/flow/passes/passes.h"
#include "runtime/collections/cursor.h"

#include <algorithm>

namespace pavo::flow {
namespace {

constexpr Int kMostEntries = TypeTable::kMostFields;

// A call that is the same as `edit` of one operand, for each entry of the other.
struct Equivalence {
  BuiltinId call;
  std::size_t literal; // the operand with the entries
  BuiltinId edit;
};

constexpr Equivalence kEquivalences[] = {
    {BuiltinId::MapUnion, 0, BuiltinId::MapInsert},
    {BuiltinId::SetUnion, 0, BuiltinId::SetInsert},
    {BuiltinId::SetUnion, 1, BuiltinId::SetInsert},
    {BuiltinId::SetDifference, 1, BuiltinId::SetRemove},
};

// A set's elements, or a map's keys and values in turn. Empty unless they are few and in sight.
std::vector<Operand> partsOf(Program& program, const Function& function, const Operand& collection,
                             Kind kind) {
  const std::size_t width = kind == Kind::Map ? 2 : 1;
  std::vector<Operand> parts;
  if (collection.isConstant(kind) && countOf(collection.constant) <= kMostEntries) {
    Cursor cursor(collection.constant);
    for (Int position = 0; position < countOf(collection.constant); ++position) {
      parts.emplace_back(program.constants.emplace_back(cursor.item(position)));
      if (kind == Kind::Map) {
        parts.emplace_back(cursor.value(position));
      }
    }
  }
  const Instruction* made = collection.definedBy(Op::MakeCollection);
  const auto isSteady = [](const Operand& part) {
    return part.variable == nullptr || !part.variable->isMutable;
  };
  const bool isInSight = made != nullptr && made->kinds == KindSet(kind) &&
                         made->result->owner == &function &&
                         made->operands.size() <= width * kMostEntries &&
                         std::ranges::all_of(made->operands, isSteady);
  return isInSight ? made->operands : parts;
}

// Turns the call into the last of the edits, and puts the others in `before`.
bool expand(Program& program, Function& function, Instruction& call, const Equivalence& rule,
            std::vector<Instruction*>& before) {
  const Builtin& edit = builtin(rule.edit);
  const std::vector<Operand> parts =
      partsOf(program, function, call.operands[rule.literal], edit.result.first());
  if (parts.empty()) {
    return false;
  }
  const auto width = static_cast<std::ptrdiff_t>(edit.fewestArguments - 1);
  call.builtin = &edit;
  call.operands = {call.operands[1 - rule.literal]};
  for (auto entry = parts.begin();; entry += width) {
    call.operands.insert(call.operands.end(), entry, entry + width);
    if (entry + width == parts.end()) {
      return true;
    }
    before.push_back(program.newInstructionLike(call, program.newVariable(function)));
    before.back()->result->repeats = call.result->repeats;
    call.operands = {before.back()->result};
    call.canThrow = false;
  }
}

} // namespace

bool expandUnions(Program& program) {
  bool changed = false;
  for (Function* function : program.functions) {
    for (Block* block : function->blocks) {
      for (Instruction* instruction : std::exchange(block->code, {})) {
        for (const Equivalence& rule : kEquivalences) {
          changed |= instruction->is(rule.call) &&
                     expand(program, *function, *instruction, rule, block->code);
        }
        block->code.push_back(instruction);
      }
    }
  }
  if (changed) {
    removeDeadCode(program);
  }
  return changed;
}

} // namespace pavo::flow
