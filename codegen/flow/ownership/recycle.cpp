// In `(arr-update bodies i [x y z])` the item that is replaced is garbage if it was owned, and most
// likely has the shape of the new one. The literal can then be built in its memory.
#include "codegen/flow/ownership/ownership.h"

#include <unordered_set>

namespace pavo::flow {
namespace {

void findRecycling(const Function& function) {
  // An item that was taken lives on, yet its slot still looks as if it owned it, so that slot must
  // not be recycled. If its index is constant, it may be replaced in a later version of the array.
  std::unordered_set<const Variable*> takenFrom;
  bool takesAtConstant = false;
  forEachInstruction(function, [&](const Instruction& instruction) {
    if (instruction.isExtraction() && instruction.access == Access::Take) {
      takenFrom.insert(instruction.operands[0].variable);
      takesAtConstant |= instruction.operands[1].isConstant(Kind::Int);
    }
  });
  for (const Block* block : function.blocks) {
    for (std::size_t position = 1; position < block->code.size(); ++position) {
      Instruction& literal = *block->code[position - 1];
      const Instruction& update = *block->code[position];
      if (literal.op == Op::MakeCollection && update.is(BuiltinId::ArrUpdate) &&
          update.operands[2].variable == literal.result && update.operands[0].use == Use::Move &&
          update.operands[1].variable != literal.result &&
          !takenFrom.contains(update.operands[0].variable) &&
          !(takesAtConstant && update.operands[1].variable == nullptr)) {
        literal.recycledBy = &update;
      }
    }
  }
}

} // namespace

void recycleItems(Program& program) {
  for (const Function* function : program.functions) {
    findRecycling(*function);
  }
}

} // namespace pavo::flow
