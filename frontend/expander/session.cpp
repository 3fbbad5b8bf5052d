#include "frontend/expander/session.h"

namespace pavo::expander {
namespace {

constexpr std::size_t kMostMacroNotes = 3;

bool isInPrelude(Span span) {
  return span.file && span.file->role() == SourceFile::Role::Prelude;
}

} // namespace

void Session::addNote(Diagnostic& diagnostic, OriginId origin, std::string text) const {
  const Span span = sources.spanOf(origin);
  if (span.file && !isInPrelude(span)) {
    diagnostic.withNote(span, std::move(text));
  }
}

Diagnostic& Session::add(OriginId origin, Diagnostic diagnostic) {
  if (hasReachedLimit) {
    diagnostics.addSilentFailure();
    return afterLimit_ = std::move(diagnostic);
  }
  std::set<const Binding*> noted;
  OriginId written = hygiene.historyOf(origin).quoted;
  for (const Expansion* expansion = &hygiene.expansionOf(origin);
       expansion->macro && noted.size() < kMostMacroNotes;
       expansion = &hygiene.expansionOf(expansion->call)) {
    if (noted.insert(expansion->macro).second) {
      const Span span = sources.spanOf(written ? written : expansion->macro->origin);
      diagnostic.withNote(
          isInPrelude(span) ? Span{} : span,
          fmt::format("in the expansion of the macro `{}`", spell(expansion->name)));
    }
    written = 0;
  }
  return diagnostics.add(std::move(diagnostic));
}

} // namespace pavo::expander
