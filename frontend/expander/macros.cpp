#include "frontend/expander/macros.h"

#include "frontend/expander/features.h"
#include "frontend/expander/limits.h"
#include "frontend/expander/session.h"
#include "frontend/expander/stamp.h"
#include "runtime/collections/branch.h"

#include <algorithm>

namespace pavo::expander {
namespace {

bool checkOperandCount(const Expansion& expansion, std::size_t count, const Scope& scope) {
  const Binding& macro = *expansion.macro;
  if (macro.arity.accepts(count)) {
    return true;
  }
  const std::string_view name = spell(expansion.name);
  const std::string parameters = abbreviate(macro.form);
  Diagnostic& error = scope.session
                          ->report<DiagnosticKind::OperandCount>(
                              scope.origin, name, macro.arity.describe("operand"), count)
                          .withHint(fmt::format("the parameters of `{}` are {}", name, parameters));
  scope.session->addNote(error, macro.origin, "the macro is defined here");
  return false;
}

// The prelude's macros end by themselves. So a low `--macro-steps` spares them, and one of them is
// not blamed for an endless macro among its operands.
void chooseBudget(const Binding& macro, Value name, Scope& scope) {
  const SourceFile* file = macro.module->file;
  const bool isPreludes = file && file->role() == SourceFile::Role::Prelude;
  if (scope.budget && (isPreludes || !scope.budget->isPreludes)) {
    return;
  }
  const Int limit = std::max(scope.session->options.macroSteps,
                             isPreludes ? FrontendOptions::kDefaultMacroSteps : 0);
  scope.budget = gcNew<StepBudget>(limit, limit, isPreludes, name, scope.origin);
}

// `scope` has entered `form`, in which `name` stands for `macro`.
std::optional<Value> applyMacro(const Binding& macro, Value name, Value form, Scope& scope) {
  Session& session = *scope.session;
  chooseBudget(macro, name, scope);
  const std::uint32_t depth = session.hygiene.expansionOf(scope.origin).depth + 1;
  if (depth > limits::kNestedExpansions) {
    session.reportLimit<DiagnosticKind::ExpansionLimit>(scope.origin, spell(name),
                                                        limits::kNestedExpansions);
  }
  const Int operands = isName(form) ? 0 : countOf(form) - 1;
  if (!scope.charge(limits::kStepsPerExpansion + operands * limits::kStepsPerOperand)) {
    return std::nullopt;
  }
  const std::uint32_t index = session.hygiene.add(Expansion{&macro, name, scope.origin, depth});
  if (macro.role == Binding::Role::SymbolMacro) {
    return stampResult(macro.form, index, scope);
  }
  if (!macro.transformer) {
    scope.report<DiagnosticKind::UnfinishedDefinition>(name, spell(name))
        .withHint("a macro's templates may call the macro, but its own code cannot");
    return std::nullopt;
  }
  Expansion& expansion = session.hygiene.expansion(index);
  const GcVector<Value> items = itemsOf(form);
  if (!checkOperandCount(expansion, items.size() - 1, scope)) {
    return std::nullopt;
  }
  const std::optional<Value> result =
      session.compileTime.run(expansion, Forms(items).subspan(1), scope);
  return result ? stampResult(*result, index, scope) : std::nullopt;
}

} // namespace

Expanded expandMacros(Value form, const Scope& outer) {
  Scope scope = outer;
  while (scope.enter(form)) {
    const bool isCall = !isName(form);
    const Value name = isCall ? headOf(form) : form;
    const Binding* binding = isName(name) ? scope.resolve(name) : nullptr;
    if (!binding) {
      return {form, scope};
    }
    std::optional<Value> result;
    if (binding->role == (isCall ? Binding::Role::Macro : Binding::Role::SymbolMacro)) {
      result = applyMacro(*binding, name, form, scope);
      scope.session->hasFailedMacro |= !result;
    } else if (isCall && binding->special && binding->special->id == FormId::CompilerCond) {
      result = chooseByFeatures(Form(*binding->special, form, scope));
    } else if (binding->role != Binding::Role::Broken) {
      return {form, scope, isCall ? binding->special : nullptr};
    }
    if (!result) {
      break;
    }
    form = *result;
    scope.nesting = outer.nesting;
  }
  scope.session->diagnostics.addSilentFailure();
  return {form, scope, nullptr, true};
}

} // namespace pavo::expander
