#include "frontend/frontend.h"

#include "frontend/core/externs.h"
#include "frontend/expander/effects.h"
#include "frontend/expander/loader.h"
#include "frontend/expander/session.h"
#include "frontend/lint/lint.h"
#include "frontend/tests.h"

namespace pavo {

const core::Program* Frontend::load(const std::string& path) {
  expander::NameIndex names;
  return load(path, names);
}

const core::Program* Frontend::load(const std::string& path, expander::NameIndex& names) {
  expander::Session session(files_, options_, sources_, diagnostics_);
  expander::loadPrelude(session);
  session.names = &names;
  if (const std::optional<expander::Scope> end = expander::loadEntryFile(path, session)) {
    names.atEnd = end->environment;
  }
  expander::checkEffectUses(session);
  if (core::Linkage& linkage = session.program->linkage; linkage.usesC) {
    linkage.externs = core::ExternFinder().find(session.program->statements);
  }
  if (options_.dropsWarnings) {
    diagnostics_.dropWarnings();
  } else if (!diagnostics_.hasErrors()) {
    lint::warnOfLikelyMistakes(session);
  }
  if (options_.promotesWarnings) {
    diagnostics_.promoteWarnings(options_.promotesNewerWarnings);
  }
  if (options_.runsTests) {
    tests_ = addTests(session);
  }
  return diagnostics_.hasErrors() ? nullptr : session.program;
}

} // namespace pavo
