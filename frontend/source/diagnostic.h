// Diagnostics are data, so that a terminal and an editor can each show them in their own way.
#pragma once

#include "frontend/source/sources.h"

#include <fmt/format.h>

#include <set>
#include <tuple>

namespace pavo {

enum class Severity : std::uint8_t { Remark, Warning, Error };

enum class DiagnosticKind : std::uint8_t {
#define PAVO_DIAGNOSTIC(Name, ...) Name,
#include "frontend/source/diagnostics.def"
};

struct DiagnosticInfo {
  std::string_view name;
  Severity severity;
  std::string_view title;
  bool isNewerWarning;
};

constexpr DiagnosticInfo infoOf(DiagnosticKind kind) {
  constexpr DiagnosticInfo table[] = {
#define PAVO_DIAGNOSTIC(Name, Level, title) {#Name, Severity::Level, title, false},
#define PAVO_NEWER_WARNING(Name, title) {#Name, Severity::Warning, title, true},
#include "frontend/source/diagnostics.def"
  };
  return table[static_cast<std::size_t>(kind)];
}

// Another place that helps to explain a diagnostic.
struct Note {
  Span span;
  std::string text;
};

struct Diagnostic {
  DiagnosticKind kind;
  Span span;
  std::string title;
  std::vector<Note> notes = {};
  std::string hint = {};
  bool isPromoted = false; // a warning that counts as an error

  Severity severity() const { return isPromoted ? Severity::Error : infoOf(kind).severity; }

  Diagnostic& withNote(Span place, std::string text) {
    notes.push_back({place, std::move(text)});
    return *this;
  }
  Diagnostic& withHint(std::string text) {
    hint = std::move(text);
    return *this;
  }
};

// The arguments are checked against the kind's title when this is compiled.
template <DiagnosticKind TheKind, class... Arguments>
Diagnostic makeDiagnostic(Span span, const Arguments&... arguments) {
  return {TheKind, span, fmt::format(infoOf(TheKind).title, arguments...)};
}

// Gathers the diagnostics of one run.
class Diagnostics {
public:
  // Errors past this many are dropped, and so are warnings.
  static constexpr std::size_t kLimit = 100;

  // Gives the diagnostic as stored, to add to. One that repeats an earlier one is dropped, as when
  // a macro uses a faulty argument twice.
  Diagnostic& add(Diagnostic diagnostic);

  const std::deque<Diagnostic>& all() const { return all_; }
  std::deque<Diagnostic>& all() { return all_; }
  bool hasErrors() const { return errorCount_ > 0; }
  bool isFull() const { return errorCount_ >= kLimit; }

  // Both act on the warnings so far.
  void dropWarnings();
  void promoteWarnings(bool includesNewer);

  // For an error that only follows from one that has been reported.
  void addSilentFailure() { ++failureCount_; }

  // Counts silent and dropped errors too, so a change shows that something failed meanwhile.
  std::size_t failureCount() const { return failureCount_; }

private:
  std::deque<Diagnostic> all_;
  std::set<std::tuple<const SourceFile*, std::uint32_t, std::string>> seen_;
  Diagnostic dropped_{};
  std::size_t errorCount_ = 0;
  std::size_t failureCount_ = 0;
};

} // namespace pavo
