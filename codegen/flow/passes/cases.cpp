// `match` asks for the count of an opaque's slots, and then for the keyword in the first. The count
// is in the tag, and often says it all: of `(empty)` and `(node left right)`, only one has three
// slots. This pass drops the second question there, and the way for counts that nothing has.
//
// It assumes that literals make every value of a flat type, and that `set-slot` is only for types
// with one count. `number-types` sees to both.
#include "codegen/flow/dominators.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <map>

namespace pavo::flow {
namespace {

// For each count that a type's values have, their first slot if that is always one keyword.
using Cases = std::map<Int, std::optional<Value>>;
using CasesByType = std::map<const ValueType*, Cases>;

CasesByType findCases(const Program& program) {
  CasesByType all;
  forEachInstruction(program, [&](const Instruction& literal) {
    if (literal.op != Op::MakeCollection || literal.valueType == nullptr ||
        literal.valueType->hasOneCount) {
      return;
    }
    const Operand& first = literal.operands[0];
    const auto [entry, isNew] = all[literal.valueType].try_emplace(std::ssize(literal.operands));
    std::optional<Value>& keyword = entry->second;
    const bool agrees =
        first.isConstant(Kind::Keyword) && (isNew || (keyword && first.sameAs(*keyword)));
    keyword = agrees ? std::optional(first.constant) : std::nullopt;
  });
  return all;
}

// The instruction whose count the branch switches on, or null.
const Instruction* countAskedBy(const Instruction& branch) {
  return branch.op == Op::Switch ? branch.operands[0].definedBy(Op::Count) : nullptr;
}

bool switchesOnCount(const Block* block) {
  return countAskedBy(block->terminator()) != nullptr;
}

class CaseFolder {
public:
  CaseFolder(const Program& program, Function& function, const CasesByType& cases)
      : program_(program), function_(function), cases_(cases), sources_(predecessors(function)),
        dominators_(function), firstSlots_(dominators_) {}

  bool run() {
    for (const Block* block : dominators_.blocksInPreorder()) {
      if (const Block* source = onlySourceOf(*block, sources_)) {
        learnFromSwitch(source->terminator(), *block);
      }
      for (Instruction* instruction : block->code) {
        foldFirstSlot(*instruction, *block);
      }
    }
    for (Block* block : function_.blocks) {
      dropImpossibleWay(block->terminator());
    }
    orderBlocks(function_);
    return changed_;
  }

private:
  // Those of the opaque whose count it switches on, or null.
  const Cases* casesAskedBy(const Instruction& branch) const {
    const Instruction* count = countAskedBy(branch);
    const Type* type = count != nullptr ? program_.typeOf(count->operands[0]) : nullptr;
    const auto found = type != nullptr && type->is(Kind::ValueOpaque) ? cases_.find(type->valueType)
                                                                      : cases_.end();
    return found != cases_.end() ? &found->second : nullptr;
  }

  void learnFromSwitch(const Instruction& branch, const Block& target) {
    const Cases* cases = casesAskedBy(branch);
    const std::size_t way = std::ranges::find(branch.targets, &target) - branch.targets.begin();
    if (cases == nullptr || way >= branch.cases.size() || !branch.cases[way].is(Kind::Int)) {
      return;
    }
    const Variable* opaque = branch.operands[0].variable->definition->operands[0].variable;
    const auto found = cases->find(branch.cases[way].asInt());
    if (opaque != nullptr && !opaque->isMutable && found != cases->end()) {
      if (const std::optional<Value>& first = found->second) {
        firstSlots_.add(opaque, {&target, 0}, &*first);
      }
    }
  }

  void foldFirstSlot(Instruction& read, const Block& block) {
    if (read.op != Op::GetSlot || read.operands[1].constant.payload != 0) {
      return;
    }
    if (const Value* first = firstSlots_.find(read.operands[0].variable, {&block, 0})) {
      read.becomeCopyOf(*first);
      changed_ = true;
    }
  }

  // If it names every count, then its last case can serve as the default.
  void dropImpossibleWay(Instruction& branch) {
    const Cases* cases = casesAskedBy(branch);
    const auto isNamed = [&](const Cases::value_type& each) {
      return std::ranges::any_of(branch.cases, [&](Value count) {
        return Operand(count).sameAs(Value::integer(each.first));
      });
    };
    if (cases != nullptr && branch.cases.size() > 1 && std::ranges::all_of(*cases, isNamed)) {
      branch.cases.pop_back();
      branch.targets.pop_back();
      changed_ = true;
    }
  }

  const Program& program_;
  Function& function_;
  const CasesByType& cases_;
  std::vector<std::vector<Block*>> sources_;
  Dominators dominators_;
  DominatingFacts<const Variable*, const Value*> firstSlots_;
  bool changed_ = false;
};

} // namespace

bool foldCases(Program& program) {
  const CasesByType cases = findCases(program);
  bool changed = false;
  for (Function* function : program.functions) {
    if (!cases.empty() && std::ranges::any_of(function->blocks, switchesOnCount)) {
      changed |= CaseFolder(program, *function, cases).run();
    }
  }
  if (changed) {
    removeDeadCode(program);
  }
  return changed;
}

} // namespace pavo::flow
