#include "frontend/expander/names.h"

#include "frontend/core/build.h"
#include "frontend/expander/effects.h"
#include "frontend/expander/session.h"
#include "frontend/expander/suggestions.h"
#include "runtime/collections/origin.h"

namespace pavo::expander {
namespace {

// `prefix/name`, where the prefix is that of an import. False if it is not.
bool reportMissingExport(Value name, const Scope& scope) {
  const std::string_view text = spell(name);
  const std::size_t slash = text.find('/');
  const Module* quotedIn = scope.session->hygiene.historyOf(originOf(name)).module;
  const auto& prefixes = (quotedIn ? quotedIn : scope.module)->prefixes;
  const auto found = prefixes.find(intern(text.substr(0, slash)));
  if (slash == std::string_view::npos || found == prefixes.end()) {
    return false;
  }
  if (const Module* module = found->second) {
    const std::string_view member = text.substr(slash + 1);
    if (module->findExport(intern(member))) {
      return false;
    }
    scope.report<DiagnosticKind::NotExported>(name, member, module->file->name())
        .withHint(suggestExport(member, *module));
  }
  return true;
}

} // namespace

core::Expr* expandName(Value name, const Scope& scope) {
  const Binding* binding = scope.resolve(name);
  if (!binding) {
    reportUnbound(name, scope);
    return scope.failure();
  }
  switch (binding->role) {
  case Binding::Role::Variable:
    return checkVariableUse(name, *binding, scope)
               ? core::makeReference(scope.origin, binding->variable)
               : scope.failure();
  case Binding::Role::Builtin:
    if (binding->builtin->has(Builtin::Effect)) {
      recordEffectUse(name, *binding->builtin, scope);
    }
    return core::makeReference(scope.origin, *binding->builtin);
  case Binding::Role::Broken:
    return scope.failure();
  case Binding::Role::CType:
    scope.report<DiagnosticKind::MacroAsValue>(name, spell(name), binding->describe())
        .withHint("the value of a struct is a map, with its fields as keywords");
    return scope.failure();
  default:
    scope.report<DiagnosticKind::MacroAsValue>(name, spell(name), binding->describe())
        .withHint(
            "it can only be the first item of an application; wrap that in a `fn` to pass it");
    return scope.failure();
  }
}

bool checkVariableUse(Value name, const Binding& binding, const Scope& scope) {
  Session& session = *scope.session;
  const bool isToplevel = binding.variable->isToplevel;
  const bool hasRun = isToplevel && binding.module->state == Module::State::Done;
  if (!hasRun && !scope.environment.holds(binding)) {
    Diagnostic& error = scope.report<DiagnosticKind::OutOfScope>(name, spell(name));
    if (!isToplevel) {
      error.withHint(fmt::format("to put its value in a template, write `~{}`", spell(name)));
    }
    session.addNote(error, binding.origin, "it is bound here");
    return false;
  }
  if (!isToplevel && binding.stage != scope.stage) {
    Diagnostic& error =
        scope.report<DiagnosticKind::LocalAtCompileTime>(name, spell(name))
            .withHint("the macro runs before that has a value; a template may name it, though");
    session.addNote(error, binding.origin, "it is bound here");
    return false;
  }
  return true;
}

Guess reportUnbound(Value name, const Scope& scope) {
  Session& session = *scope.session;
  session.diagnostics.addSilentFailure();
  if (name.is(Kind::Symbol)) {
    scope.report<DiagnosticKind::UnboundName>(name, "#<symbol>")
        .withHint("each evaluation of a template makes new symbols for its `@name`s");
    return Guess::Function;
  }
  if (session.doubtfulNames.contains(nameOf(name)) || reportMissingExport(name, scope)) {
    return Guess::Macro;
  }
  const Suggestion suggestion = suggestFor(name, scope);
  const std::size_t index = session.diagnostics.all().size();
  scope.report<DiagnosticKind::UnboundName>(name, spell(name)).withHint(suggestion.hint);
  if (session.diagnostics.all().size() > index) {
    session.unboundUses.push_back({index, nameOf(name)});
  }
  return suggestion.isMacro ? Guess::Macro : Guess::Function;
}

void doubtNamesIn(Forms forms, const Scope& scope) {
  constexpr std::size_t kMostForms = 256;
  GcVector<Value> pending(forms.begin(), forms.end());
  for (std::size_t next = 0; next < pending.size() && next < kMostForms; ++next) {
    const Value form = pending[next];
    if (form.is(Kind::Identifier)) {
      scope.session->doubtfulNames.insert(nameOf(form));
    } else if (isCompound(form)) {
      const GcVector<Value> items = itemsOf(form);
      pending.insert(pending.end(), items.begin(), items.end());
    }
  }
}

void explainEarlierUses(const Binding& definition, std::size_t firstDiagnostic, bool isFunction,
                        Session& session) {
  std::erase_if(session.unboundUses, [&](const UnboundUse& use) {
    if (use.diagnostic < firstDiagnostic || Key::plain(use.name) != definition.key) {
      return false;
    }
    Diagnostic& error = session.diagnostics.all()[use.diagnostic];
    if (error.span.file != session.sources.spanOf(definition.origin).file) {
      return false;
    }
    error.withHint(isFunction ? "a function is visible only after its definition, except that "
                                "adjacent `defn`s see one another"
                              : "a definition is visible only in the forms after it");
    session.addNote(error, definition.origin, "it is defined here");
    return true;
  });
}

} // namespace pavo::expander
