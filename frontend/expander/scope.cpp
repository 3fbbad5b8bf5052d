#include "frontend/expander/scope.h"

#include "frontend/core/build.h"
#include "frontend/expander/limits.h"
#include "frontend/expander/session.h"
#include "runtime/collections/origin.h"

namespace pavo::expander {

bool Scope::enter(Value form) {
  origin = placeOf(form);
  if (++nesting > limits::kNesting) {
    session->reportLimit<DiagnosticKind::NestingLimit>(origin, limits::kNesting);
  }
  return charge(limits::kStepsPerForm);
}

bool Scope::charge(Int steps) const {
  if (session->isHalted()) {
    return false;
  }
  if (budget && (budget->steps -= steps) < 0) {
    session
        ->reportLimit<DiagnosticKind::StepLimit>(budget->call, spell(budget->macroName),
                                                 budget->limit)
        .withHint("if it is not endless, raise the budget with `--macro-steps N`");
    return false;
  }
  return true;
}

OriginId Scope::placeOf(Value form) const {
  const OriginId own = originOf(form);
  return own != 0 ? own : origin;
}

const Binding* Scope::resolve(Value name, bool isQuoted) const {
  const Binding* binding = session->hygiene.resolve(name, environment);
  const OriginId place = originOf(name);
  // A name from a template was indexed where it was quoted.
  if (session->names && !session->hygiene.historyOf(place).module) {
    GcVector<NameUse>& uses = session->names->uses;
    if (uses.empty() || uses.back().origin != place || uses.back().binding != binding) {
      uses.push_back({place, binding, environment, isQuoted});
    }
  }
  return binding;
}

Binding& Scope::bind(Value name) {
  Binding& binding = *gcNew<Binding>();
  binding.key = session->hygiene.keyOf(name);
  binding.origin = placeOf(name);
  binding.module = module;
  binding.stage = stage;
  binding.shadowed = session->names ? environment.find(binding.key) : nullptr;
  if (!isIdentifier(name, "_")) {
    environment = environment.with(binding.key, binding);
  }
  if (session->names) {
    session->names->bindings.push_back(&binding);
  }
  return binding;
}

Binding& Scope::bindVariable(Value name, bool isMutable, bool isToplevel) {
  Binding& binding = bind(name);
  binding.role = Binding::Role::Variable;
  binding.variable = gcNew<core::Variable>(nameOf(name), binding.origin, isMutable, isToplevel);
  return binding;
}

core::Expr* Scope::failure() const {
  session->diagnostics.addSilentFailure();
  // Unlike a constant, a throw has no type that a later check could object to.
  auto* node = core::make<core::Throw>(origin);
  node->value = core::makeConstant(origin);
  return node;
}

} // namespace pavo::expander
