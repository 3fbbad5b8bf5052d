#include "frontend/evaluator/evaluator.h"

#include "frontend/evaluator/evaluate.h"
#include "frontend/evaluator/translator.h"

namespace pavo {
namespace evaluator {

Value Evaluator::run(const core::Expr& statement) {
  Translator translator(*this);
  const Code& code = *translator.translate(statement, Position::Inner);
  GcVector<Value> slots(translator.slotCount());
  Frame frame{slots.data(), nullptr, *this};
  return code(frame);
}

Evaluator::Global& Evaluator::global(const core::Variable& variable) {
  Global*& global = globals_[&variable];
  if (!global) {
    global = gcNew<Global>(&variable);
  }
  return *global;
}

} // namespace evaluator

Outcome evaluate(const core::Program& program) {
  evaluator::Evaluator evaluator;
  Value value;
  for (const core::Expr* statement : program.statements) {
    value = evaluator.run(*statement);
    if (value.isThrown()) {
      return {value, evaluator.site, evaluator.libraryCall};
    }
  }
  return {value};
}

} // namespace pavo
