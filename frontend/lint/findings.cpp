#include "frontend/lint/findings.h"

#include <algorithm>

namespace pavo::lint {

bool Findings::isWritten(OriginId origin) const {
  const auto& [span, expansion, history] = session_.sources.origin(origin);
  return span.file && span.file->role() == SourceFile::Role::User && expansion == 0 && history == 0;
}

bool Findings::isUsers(OriginId origin) const {
  const expander::Expansion* expansion = &session_.hygiene.expansionOf(origin);
  for (; expansion->macro; expansion = &session_.hygiene.expansionOf(origin)) {
    if (expansion->macro->module->file->role() != SourceFile::Role::Prelude) {
      return false;
    }
    origin = expansion->call;
  }
  return isWritten(origin);
}

bool Findings::isMadeByLibraryMacro(OriginId origin) const {
  const expander::Binding* macro = session_.hygiene.expansionOf(origin).macro;
  const SourceFile* file = spanOf(origin).file;
  return macro && macro->module->file->role() == SourceFile::Role::Library && file &&
         file->role() == SourceFile::Role::User;
}

bool Findings::hasWarned(OriginId origin) const {
  return std::ranges::any_of(session_.diagnostics.all(), [&](const Diagnostic& warning) {
    return isWithin(warning.span, spanOf(origin));
  });
}

void Findings::publish() {
  std::ranges::sort(warnings_, {}, [](const Diagnostic& warning) {
    return std::tie(warning.span.file->name(), warning.span.begin, warning.title);
  });
  for (Diagnostic& warning : warnings_) {
    session_.diagnostics.add(std::move(warning));
  }
}

} // namespace pavo::lint
