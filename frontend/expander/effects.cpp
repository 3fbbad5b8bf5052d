#include "frontend/expander/effects.h"

#include "frontend/expander/session.h"

#include <algorithm>

namespace pavo::expander {
namespace {

const Import* findImportWithout(const Builtin& effect, const Module& module) {
  const auto found = std::ranges::find_if(module.importedBy, [&](const Import& import) {
    return std::ranges::count(import.grants, effect.effectName(), &Builtin::effectName) == 0;
  });
  return found == module.importedBy.end() ? nullptr : &*found;
}

} // namespace

void recordEffectUse(Value name, const Builtin& effect, const Scope& scope) {
  Session& session = *scope.session;
  session.program->linkage.usesC |= effect.has(Builtin::Foreign);
  for (const Module* author : session.hygiene.authorsOf(name, *scope.module)) {
    session.effectUses.push_back({&effect, author, scope.placeOf(name)});
  }
}

void checkEffectUses(Session& session) {
  for (const auto& [effect, user, origin] : session.effectUses) {
    if (const Import* import = findImportWithout(*effect, *user)) {
      session.report<DiagnosticKind::MissingGrant>(origin, effect->effectName(), user->file->name())
          .withHint(
              fmt::format("every import of the module needs `:grant [{}]`", effect->effectName()))
          .withNote(session.sources.spanOf(import->origin), "this import does not grant it");
    }
  }
  session.effectUses.clear();
}

} // namespace pavo::expander
