// A variable has one type, but a test tells more about it in the code that the test guards. This
// pass notes that on each operand, where inference finds it. No new variable is made for it, as
// that would be a second reference to the value.
//
// It learns from a branch, on a way that nothing else takes, and from a builtin that has accepted
// its arguments. Mutable variables are left out.
#include "codegen/flow/dominators.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"

namespace pavo::flow {
namespace {

class Narrower {
public:
  Narrower(const Program& program, const Function& function)
      : program_(program), types_(program.types), sources_(predecessors(function)),
        dominators_(function), known_(dominators_) {}

  bool run() {
    for (const Block* block : dominators_.blocksInPreorder()) {
      here_ = {block, 0};
      if (const Block* source = onlySourceOf(*block, sources_)) {
        learnFromBranch(source->terminator(), *block);
      }
      for (Instruction* instruction : block->code) {
        annotate(*instruction);
        ++here_.position;
        if (instruction->op == Op::Primitive) {
          learnFromSuccess(*instruction);
        }
      }
    }
    return changed_;
  }

private:
  void annotate(Instruction& instruction) {
    for (Operand& operand : instruction.operands) {
      if (const Type* filter = known_.find(operand.variable, here_)) {
        const Type* before = program_.typeOf(operand);
        operand.narrowing = operand.narrowing ? types_.narrow(operand.narrowing, filter) : filter;
        changed_ |= program_.typeOf(operand) != before;
      }
    }
  }

  void learn(const Operand& operand, const Type* filter) {
    const Variable* variable = operand.variable;
    if (variable == nullptr || variable->isMutable) {
      return;
    }
    const Type* earlier = known_.find(variable, here_);
    const Type* type = earlier != nullptr ? types_.narrow(variable->type, earlier) : variable->type;
    if (types_.narrow(type, filter) != type) {
      known_.add(variable, here_, earlier != nullptr ? types_.narrow(earlier, filter) : filter);
    }
  }

  void learn(const Operand& operand, KindSet kinds) { learn(operand, types_.of(kinds)); }

  void learnFromSuccess(const Instruction& call) {
    const bool isArithmetic = call.builtin->typing == Typing::Arithmetic;
    const KindSet common = isArithmetic ? typeOfResult(program_, call)->kinds : KindSet::any();
    for (std::size_t index = 0; index < call.operands.size(); ++index) {
      learn(call.operands[index], call.builtin->parameter(index).kinds & common);
    }
  }

  void learnFromBranch(const Instruction& branch, const Block& target) {
    const std::size_t way = std::ranges::find(branch.targets, &target) - branch.targets.begin();
    if (branch.op == Op::Branch) {
      learnTruth(branch.operands[0], way == 0);
    } else if (branch.op == Op::Switch) {
      learn(branch.operands[0], way < branch.cases.size()
                                    ? branch.cases[way].kind()
                                    : KindSet::any() - kindsExhaustedBy(branch));
    }
  }

  void learnTruth(const Operand& test, bool holds) {
    learn(test, holds ? KindSet::any() - kFalsey : kFalsey);
    if (const Instruction* question = test.definedBy(Op::HasKind)) {
      if (holds) {
        learn(question->operands[0], typeTestedBy(types_, *question));
      } else if (question->valueType == nullptr) {
        learn(question->operands[0], KindSet::any() - question->kinds);
      }
    }
    const Instruction* call = test.definedBy(Op::Primitive);
    const Typing typing = call != nullptr ? call->builtin->typing : Typing::Declared;
    if (typing == Typing::Negation) {
      learnTruth(call->operands[0], !holds);
    } else if (typing == Typing::Equality || typing == Typing::Inequality) {
      const bool areEqual = holds == (typing == Typing::Equality);
      learnFromComparison(call->operands[0], call->operands[1], areEqual);
      learnFromComparison(call->operands[1], call->operands[0], areEqual);
    }
  }

  void learnFromComparison(const Operand& operand, const Operand& other, bool areEqual) {
    const KindSet kinds = program_.typeOf(other)->kinds;
    if (areEqual) {
      learn(operand, kinds);
    } else if (kinds.isSingle() && kinds.first() <= Kind::True) { // it has no other value
      learn(operand, KindSet::any() - kinds);
    }
  }

  const Program& program_;
  const TypeTable& types_;
  std::vector<std::vector<Block*>> sources_;
  Dominators dominators_;
  DominatingFacts<const Variable*, const Type*> known_;
  Point here_;
  bool changed_ = false;
};

} // namespace

bool narrowOperands(Program& program) {
  bool changed = false;
  for (const Function* function : program.functions) {
    changed |= Narrower(program, *function).run();
  }
  return changed;
}

} // namespace pavo::flow
