// Only the expander knows what is in scope, and only where it meets a name. So this puts an unknown
// name at the cursor, and looks at where the expander searched for it.
#include "driver/lsp/completion.h"

#include "driver/lsp/analysis.h"
#include "runtime/syntax/lexer.h"

namespace pavo::editor {
namespace {

constexpr std::string_view kProbe = "%cursor";

// Where the name at the cursor starts, or would. None where no name can stand.
std::optional<std::uint32_t> startOfName(std::string_view text, std::uint32_t cursor) {
  using enum syntax::TokenKind;
  // From the start of the toplevel form, so that a quote which is open above does not count.
  const std::uint32_t base = text.substr(0, cursor).rfind("\n(") + 1;
  syntax::Lexer lexer(text.substr(base));
  for (syntax::Token token = lexer.next(); token.kind != End && base + token.range.begin < cursor;
       token = lexer.next()) {
    if (token.kind == Atom && cursor <= base + token.range.end) {
      return base + token.range.begin;
    }
    const bool isOpenEnded = token.kind == Comment || token.isUnclosed;
    if (cursor < base + token.range.end + (isOpenEnded ? 1 : 0)) {
      return std::nullopt;
    }
  }
  return cursor;
}

// If the probe is a binder or was never expanded, the nearest name before it has to do.
expander::Environment environmentAt(const Analysis& analysis, Position position) {
  const std::uint32_t offset = offsetOf(analysis.file().text(), position);
  const expander::NameUse* nearest = nullptr;
  std::uint32_t nearestBegin = 0;
  for (const expander::NameUse& use : analysis.names().uses) {
    const auto& [span, expansion, history] = analysis.sources().origin(use.origin);
    if (span.file == &analysis.file() && expansion == 0 && span.begin <= offset &&
        span.begin >= nearestBegin) {
      nearest = &use;
      nearestBegin = span.begin;
    }
  }
  return nearest ? nearest->environment : analysis.names().atEnd;
}

} // namespace

Completion complete(FileSystem& files, const FrontendOptions& options, const std::string& path,
                    std::string text, Position cursor) {
  const std::uint32_t end = offsetOf(text, cursor);
  const std::optional<std::uint32_t> start = startOfName(text, end);
  if (!start) {
    return {};
  }
  const std::string typed = text.substr(*start, end - *start);
  const std::size_t lineStart = std::string_view(text).substr(0, *start).rfind('\n') + 1;
  const Position begin{cursor.line, countUnits(text.substr(lineStart, *start - lineStart))};
  Completion completion{{begin, {begin.line, begin.unit + countUnits(typed)}}, {}};

  const Analysis analysis(files, options, path, std::move(text.insert(end, kProbe)));
  for (const auto& [name, binding] : visibleNames(environmentAt(analysis, begin), typed)) {
    if (name.find(kProbe) == std::string_view::npos) {
      completion.choices.push_back(documentationOf(name, *binding));
    }
  }
  return completion;
}

} // namespace pavo::editor
