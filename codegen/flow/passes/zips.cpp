// A zip is an array of tuples, made from the items of several arrays. If it is only counted and
// walked, each tuple can as well be made where it is read, from those arrays, which never change.
// The zip is then gone, and so is every tuple that its reader takes apart at once.
//
// It runs in the rounds, as the zip and its reader meet only through inlining.
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

bool isCount(const Instruction& instruction) {
  return instruction.op == Op::Count || instruction.is(BuiltinId::ArrCount);
}

bool isStep(const Instruction& instruction) {
  return instruction.op == Op::CursorItem &&
         instruction.operands[2].variable->definition != nullptr;
}

class Fuser {
public:
  explicit Fuser(Program& program) : program_(program) {}

  bool run() {
    findZips();
    if (zips_.empty()) {
      return false;
    }
    for (Function* function : program_.functions) {
      function_ = function;
      forEachInstruction(*function, [&](const Instruction& step) { makeCursors(step); });
      for (Block* block : function->blocks) {
        for (Instruction* instruction : std::exchange(block->code, {})) {
          rewrite(*block, *instruction);
        }
      }
    }
    return true;
  }

private:
  struct Zip {
    std::vector<Operand> arrays;
    Variable* count = nullptr;
  };

  void findZips() {
    const auto isMutable = [](const Operand& array) {
      return array.variable != nullptr && array.variable->isMutable;
    };
    forEachInstruction(program_, [&](const Instruction& call) {
      if (isZip(call) && !call.operands.empty() && std::ranges::none_of(call.operands, isMutable)) {
        zips_[call.result] = {call.operands, program_.newVariable(*call.result->owner)};
      }
    });
    for (const Function* function : program_.functions) {
      forEachInstruction(*function, [&](const Instruction& use) {
        for (const Operand& operand : use.operands) {
          if (zips_.contains(operand.variable) &&
              (operand.variable->owner != function || !(isCount(use) || isStep(use)))) {
            zips_.erase(operand.variable);
          }
        }
      });
    }
  }

  const Zip* zipReadBy(const Instruction& use) const {
    const auto found = use.operands.empty() ? zips_.end() : zips_.find(use.operands[0].variable);
    return found != zips_.end() ? &found->second : nullptr;
  }

  // Each array needs a cursor of its own.
  void makeCursors(const Instruction& step) {
    if (const Zip* zip = zipReadBy(step); zip != nullptr && isStep(step)) {
      std::vector<Variable*>& cursors = cursors_[step.operands[2].variable];
      while (cursors.size() < zip->arrays.size()) {
        cursors.push_back(program_.newVariable(*function_));
      }
    }
  }

  void rewrite(Block& block, Instruction& instruction) {
    const auto add = [&](Op op, Variable* result, std::vector<Operand> operands) -> Instruction& {
      return *block.code.emplace_back(
          program_.newInstruction(op, instruction.origin, result, std::move(operands)));
    };
    if (const auto made = zips_.find(instruction.result); made != zips_.end()) {
      // Counting an operand that is no array throws just what the zip would have.
      std::vector<Operand> counts;
      for (const Operand& array : made->second.arrays) {
        Instruction& count = add(Op::Primitive, program_.newVariable(*function_), {array});
        count.builtin = &builtin(BuiltinId::ArrCount);
        count.canThrow = instruction.canThrow;
        counts.emplace_back(count.result);
      }
      Instruction& least = add(Op::Primitive, made->second.count, std::move(counts));
      least.builtin = &builtin(BuiltinId::Min);
      least.canThrow = false;
      return;
    }
    if (const auto started = cursors_.find(instruction.result); started != cursors_.end()) {
      for (Variable* cursor : started->second) {
        add(Op::StartCursor, cursor, {});
      }
    }
    const Zip* zip = zipReadBy(instruction);
    if (zip == nullptr) {
      block.code.push_back(&instruction);
    } else if (isCount(instruction)) {
      add(Op::Copy, instruction.result, {zip->count});
    } else {
      std::vector<Operand> items;
      for (const Operand& array : zip->arrays) {
        Variable* cursor = cursors_[instruction.operands[2].variable][items.size()];
        items.emplace_back(add(Op::CursorItem, program_.newVariable(*function_),
                               {array, instruction.operands[1], cursor})
                               .result);
      }
      add(Op::MakeCollection, instruction.result, std::move(items)).kinds = Kind::Array;
    }
  }

  Program& program_;
  Function* function_ = nullptr;
  std::unordered_map<const Variable*, Zip> zips_;
  std::unordered_map<const Variable*, std::vector<Variable*>> cursors_; // by the zip's own
};

} // namespace

bool isZip(const Instruction& instruction) {
  return instruction.op == Op::Primitive && instruction.builtin->typing == Typing::Zipped;
}

bool fuseZips(Program& program) {
  const bool changed = Fuser(program).run();
  if (changed) {
    simplify(program);
  }
  return changed;
}

} // namespace pavo::flow
