#include "frontend/source/read_forms.h"

#include "runtime/syntax/decode.h"
#include "runtime/syntax/reader.h"

namespace pavo {
namespace {

// A Span's offsets have 32 bits, and decoding may triple a file's size.
constexpr std::size_t kMostBytes = std::size_t{1} << 30;

class Recorder final : public syntax::Listener {
public:
  Recorder(const SourceFile& file, Sources& sources, Diagnostics& diagnostics)
      : file_(file), sources_(sources), diagnostics_(diagnostics) {}

  OriginId locate(syntax::Range range) override { return sources_.addOrigin({spanOf(range)}); }
  void error(syntax::Problem problem) override { report<DiagnosticKind::Syntax>(problem); }
  void warning(syntax::Problem problem) override { report<DiagnosticKind::DuplicateItem>(problem); }

private:
  Span spanOf(syntax::Range range) const {
    return {&file_, static_cast<std::uint32_t>(range.begin), static_cast<std::uint32_t>(range.end)};
  }

  template <DiagnosticKind TheKind>
  void report(const syntax::Problem& problem) {
    Diagnostic& diagnostic =
        diagnostics_.add(makeDiagnostic<TheKind>(spanOf(problem.range), problem.message))
            .withHint(problem.hint);
    if (problem.related) {
      diagnostic.withNote(spanOf(problem.related->range), problem.related->label);
    }
  }

  const SourceFile& file_;
  Sources& sources_;
  Diagnostics& diagnostics_;
};

} // namespace

ReadFile readForms(const std::string& name, std::string_view bytes, SourceFile::Role role,
                   Sources& sources, Diagnostics& diagnostics) {
  if (bytes.size() > kMostBytes) {
    diagnostics.add(makeDiagnostic<DiagnosticKind::UnreadableFile>(
        {}, name, "it is past the limit of 1 GiB for a source file"));
    return {&sources.addFile(name, "", role), std::nullopt};
  }
  syntax::DecodedSource decoded = syntax::decodeSource(bytes);
  const SourceFile& file = sources.addFile(name, std::move(decoded.text), role);
  Recorder recorder(file, sources, diagnostics);
  if (decoded.problem) {
    recorder.error(*decoded.problem);
    return {&file, std::nullopt};
  }
  const std::size_t failures = diagnostics.failureCount();
  GcVector<Value> forms = syntax::readAll(file.text(), recorder);
  if (diagnostics.failureCount() != failures) {
    return {&file, std::nullopt};
  }
  return {&file, std::move(forms)};
}

} // namespace pavo
