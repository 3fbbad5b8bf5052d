#include "driver/lsp/analysis.h"

#include "driver/lsp/repair.h"
#include "frontend/source/read_forms.h"

#include <algorithm>

namespace pavo::editor {
namespace {

// Each may cost a whole budget of steps.
constexpr int kMostRunawayMacros = 2;

bool endsExpansion(const Diagnostic& diagnostic) {
  using enum DiagnosticKind;
  constexpr DiagnosticKind kLimits[] = {StepLimit, ExpansionLimit, NestingLimit,
                                        MacroRecursionLimit, MacroMemoryLimit};
  return std::ranges::find(kLimits, diagnostic.kind) != std::end(kLimits);
}

} // namespace

Analysis::Analysis(FileSystem& files, const FrontendOptions& options, std::string path,
                   std::string text)
    : files_(files), path_(std::move(path)), text_(std::move(text)) {
  Sources sources;
  Diagnostics diagnostics;
  const ReadFile read = readForms(path_, text_, SourceFile::Role::User, sources, diagnostics);
  if (!read.forms) {
    findings_ = findingsIn(*read.file, diagnostics, sources, {});
    text_ = repair(std::string(read.file->text()));
  }
  expand(options);
  if (read.forms) {
    findings_ = findingsIn(*file_, frontend_->diagnostics(), frontend_->sources(), names_);
  }
  expandPastLimits(options);
}

FileContents Analysis::read(const std::string& path) {
  FileContents contents = files_.read(path);
  if (path == path_) {
    return {FileContents::Status::Ok, text_, contents.identity, {}};
  }
  imported_.insert(contents.identity);
  return contents;
}

bool Analysis::isSamePlace(const std::optional<Location>& one,
                           const std::optional<Location>& other) const {
  if (one == other || !one || !other || one->range != other->range) {
    return one == other;
  }
  const auto identityOf = [&](const std::string& path) -> const std::string& {
    const auto [entry, isNew] = identities_.try_emplace(path);
    return isNew ? entry->second = files_.read(path).identity : entry->second;
  };
  return identityOf(one->path) == identityOf(other->path);
}

void Analysis::expand(const FrontendOptions& options) {
  names_ = {};
  frontend_.emplace(static_cast<FileSystem&>(*this), options);
  frontend_->load(path_, names_);
  file_ = &*std::ranges::find(sources().files(), SourceFile::Role::User, &SourceFile::role);
}

// A limit ends expansion, which would leave the names after the macro's call unknown.
void Analysis::expandPastLimits(const FrontendOptions& options) {
  for (int count = 0; count < kMostRunawayMacros; ++count) {
    const std::deque<Diagnostic>& all = frontend_->diagnostics().all();
    const auto limit = std::ranges::find_if(all, endsExpansion);
    if (limit == all.end() || limit->span.file != file_) {
      return;
    }
    // `_` keeps the form's place, as in a map.
    text_ = blankOut(file_->text(), {{limit->span.begin, limit->span.end}});
    text_[limit->span.begin] = '_';
    expand(options);
  }
}

} // namespace pavo::editor
