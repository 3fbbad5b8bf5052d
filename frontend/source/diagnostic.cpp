#include "frontend/source/diagnostic.h"

namespace pavo {

Diagnostic& Diagnostics::add(Diagnostic diagnostic) {
  const bool isError = diagnostic.severity() == Severity::Error;
  failureCount_ += isError;
  const bool hasRoom = (isError ? errorCount_ : all_.size() - errorCount_) < kLimit;
  const Span span = diagnostic.span;
  if (!hasRoom || !seen_.emplace(span.file, span.begin, diagnostic.title).second) {
    return dropped_ = std::move(diagnostic);
  }
  errorCount_ += isError;
  return all_.emplace_back(std::move(diagnostic));
}

void Diagnostics::dropWarnings() {
  std::erase_if(all_, [](const Diagnostic& each) { return each.severity() == Severity::Warning; });
}

void Diagnostics::promoteWarnings(bool includesNewer) {
  for (Diagnostic& diagnostic : all_) {
    const bool isNewer = infoOf(diagnostic.kind).isNewerWarning;
    if (diagnostic.severity() == Severity::Warning && (includesNewer || !isNewer)) {
      diagnostic.isPromoted = true;
      diagnostic.title += isNewer ? " [-Werror=all]" : " [-Werror]";
      ++errorCount_;
    }
  }
}

} // namespace pavo
