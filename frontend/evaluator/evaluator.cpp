#include "frontend/evaluator/evaluator.h"

#include "frontend/evaluator/evaluate.h"
#include "frontend/evaluator/translator.h"
#include "runtime/memory/stack_wipe.h"

namespace pavo {
namespace evaluator {
namespace {

struct ToplevelCode {
  const Code* code = nullptr;
  std::uint32_t slotCount = 0;
};

ToplevelCode translateStatement(Translator& translator, const core::Expr& statement) {
  const Code* code = translator.translate(statement, Position::Inner);
  return {code, translator.releaseSlots()};
}

Value runStatement(Evaluator& evaluator, ToplevelCode statement) {
  GcVector<Value> slots(statement.slotCount);
  Frame frame{slots.data(), nullptr, evaluator};
  return evaluator.activations.during([&] {
    evaluator.activations.enter(kToplevelRoutine);
    return (*statement.code)(frame);
  });
}

// From here on only code holds the toplevel variables, so each dies with the last code to name it.
[[gnu::noinline]] GcVector<ToplevelCode> translateProgram(Evaluator& evaluator,
                                                          const core::Program& program) {
  Translator translator(evaluator);
  translator.emptyDeadToplevelVariables();
  GcVector<ToplevelCode> statements;
  statements.reserve(program.statements.size());
  for (const core::Expr* statement : program.statements) {
    statements.push_back(translateStatement(translator, *statement));
  }
  evaluator.forgetGlobals();
  return statements;
}

} // namespace

Value Evaluator::run(const core::Expr& statement) {
  Translator translator(*this);
  return runStatement(*this, translateStatement(translator, statement));
}

Evaluator::Global& Evaluator::global(const core::Variable& variable) {
  Global*& global = globals_[&variable];
  if (!global) {
    global = gcNew<Global>(&variable);
  }
  return *global;
}

} // namespace evaluator

Value evaluate(const core::Program& program, evaluator::Evaluator& evaluator) {
  Value value;
  for (evaluator::ToplevelCode& statement : evaluator::translateProgram(evaluator, program)) {
    StackWiper().wipeIfDue();
    value = runStatement(evaluator, std::exchange(statement, {}));
    if (value.isThrown()) {
      break;
    }
  }
  return value;
}

} // namespace pavo
