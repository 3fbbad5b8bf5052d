// Gathers the warnings of the checks in this folder, and knows which code they may speak of.
#pragma once

#include "frontend/expander/session.h"

namespace pavo::lint {

class Findings {
public:
  explicit Findings(expander::Session& session) : session_(session) {}

  Span spanOf(OriginId origin) const { return session_.sources.spanOf(origin); }

  // Whether the form stands as it is in one of the user's files.
  bool isWritten(OriginId origin) const;
  // The same, or it came from such a form through the prelude's macros, which hold no surprises.
  bool isUsers(OriginId origin) const;
  // As the functions of `defun` and `defrecord` are.
  bool isMadeByLibraryMacro(OriginId origin) const;

  // Whether the expander has already warned of something in the form.
  bool hasWarned(OriginId origin) const;

  template <DiagnosticKind TheKind, class... Arguments>
  Diagnostic& warn(OriginId origin, const Arguments&... arguments) {
    return warnings_.emplace_back(makeDiagnostic<TheKind>(spanOf(origin), arguments...));
  }

  // Adds them to the session's diagnostics, in the order of the source.
  void publish();

private:
  expander::Session& session_;
  std::vector<Diagnostic> warnings_;
};

} // namespace pavo::lint
