#include "frontend/expander/special_forms.h"

#include "frontend/expander/session.h"

namespace pavo::expander {

std::span<const SpecialForm> allSpecialForms() {
  constexpr Word kAny = Arity::kAny;
  static constexpr SpecialForm table[] = {
#define PAVO_EXPRESSION(Id, name, fewest, most, usage, doc)                                        \
  {FormId::Id, name, {fewest, most}, usage, doc, expand##Id},
#define PAVO_STATEMENT(Id, name, fewest, most, usage, doc)                                         \
  {FormId::Id, name, {fewest, most}, usage, doc, nullptr},
#include "frontend/core/special_forms.def"
  };
  return table;
}

Diagnostic& Form::reject(Value part, std::string_view why) const {
  scope.session->hasFailedMacro |= special.isMacro();
  return scope.report<DiagnosticKind::Malformed>(part, special.name, why)
      .withHint(fmt::format("write {}", special.usage));
}

bool Form::checkOperandCount() const {
  if (special.operands.accepts(size())) {
    return true;
  }
  scope.session->hasFailedMacro |= special.isMacro();
  scope
      .report<DiagnosticKind::OperandCount>(whole, special.name,
                                            special.operands.describe("operand"), size())
      .withHint(fmt::format("write {}", special.usage));
  return false;
}

bool Form::expect(Value part, KindSet kinds, std::string_view what) const {
  if (kinds.has(part.kind())) {
    return true;
  }
  reject(part, fmt::format("expected {}, found {}", what, describe(part.kind())));
  return false;
}

bool Form::expectName(Value part) const {
  return expect(part, {Kind::Identifier, Kind::Symbol}, "a name");
}

} // namespace pavo::expander
