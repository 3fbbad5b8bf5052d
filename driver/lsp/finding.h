// A diagnostic as an editor shows it: always at a place in the file that is open.
#pragma once

#include "driver/lsp/position.h"
#include "frontend/expander/name_index.h"
#include "frontend/source/diagnostic.h"

namespace pavo::editor {

struct Finding {
  DiagnosticKind kind;
  Severity severity;
  Range range;
  std::string message; // with the hint
  std::vector<std::pair<Location, std::string>> related = {};
};

// An error in another file is shown where `file` leads to it. Warnings there are left out.
std::vector<Finding> findingsIn(const SourceFile& file, const Diagnostics& diagnostics,
                                const Sources& sources, const expander::NameIndex& names);

} // namespace pavo::editor
