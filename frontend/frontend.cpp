#include "frontend/frontend.h"

#include "frontend/expander/effects.h"
#include "frontend/expander/loader.h"
#include "frontend/expander/session.h"

namespace pavo {

const core::Program* Frontend::load(const std::string& path) {
  expander::Session session(files_, options_, sources_, diagnostics_);
  expander::loadPrelude(session);
  expander::loadEntryFile(path, session);
  expander::checkEffectUses(session);
  return diagnostics_.hasErrors() ? nullptr : session.program;
}

} // namespace pavo
