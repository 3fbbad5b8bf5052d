#include "driver/lsp/finding.h"

#include "frontend/expander/module.h"

#include <algorithm>

namespace pavo::editor {
namespace {

// A note in `file`, or else the import by which `file` reaches the diagnostic's own.
Span findWayTo(const Diagnostic& diagnostic, const SourceFile& file, const Sources& sources,
               const expander::NameIndex& names) {
  for (const Note& note : diagnostic.notes) {
    if (note.span.file == &file) {
      return note.span;
    }
  }
  // Imports are indexed as they end, so a module's own come before the import of the module.
  const auto leadsThere = [&](const expander::ImportedModule& import) {
    return import.module ? import.module->file == diagnostic.span.file
                         : diagnostic.kind == DiagnosticKind::Syntax;
  };
  const auto isOwn = [&](const expander::ImportedModule& import) {
    return sources.spanOf(import.name).file == &file;
  };
  const auto way =
      std::find_if(std::ranges::find_if(names.imports, leadsThere), names.imports.end(), isOwn);
  return way != names.imports.end() ? sources.spanOf(way->name) : Span{&file};
}

} // namespace

std::vector<Finding> findingsIn(const SourceFile& file, const Diagnostics& diagnostics,
                                const Sources& sources, const expander::NameIndex& names) {
  std::vector<Finding> findings;
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    const bool isHere = diagnostic.span.file == &file;
    if (!isHere && diagnostic.severity() != Severity::Error) {
      continue;
    }
    const Span span = isHere ? diagnostic.span : findWayTo(diagnostic, file, sources, names);
    Finding finding{diagnostic.kind, diagnostic.severity(), locationOf(span).range,
                    diagnostic.title};
    if (!isHere && diagnostic.span.file) {
      finding.message = fmt::format("{}: {}", toString(placeOf(diagnostic.span)), finding.message);
      finding.related.emplace_back(locationOf(diagnostic.span), diagnostic.title);
    }
    for (const Note& note : diagnostic.notes) {
      if (note.span.file) {
        finding.related.emplace_back(locationOf(note.span), note.text);
      } else {
        finding.message += "\nnote: " + note.text;
      }
    }
    finding.message += diagnostic.hint.empty() ? "" : "\nhint: " + diagnostic.hint;
    findings.push_back(std::move(finding));
  }
  return findings;
}

} // namespace pavo::editor
