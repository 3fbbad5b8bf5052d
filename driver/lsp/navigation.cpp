#include "driver/lsp/navigation.h"

#include "frontend/expander/module.h"
#include "runtime/collections/origin.h"
#include "runtime/syntax/lexer.h"

#include <algorithm>

namespace pavo::editor {
namespace {

using expander::Binding;

// The place of a form that stands as it is in the analysed file; else nowhere.
Span writtenSpan(const Analysis& analysis, OriginId id) {
  const auto& [span, expansion, history] = analysis.sources().origin(id);
  return span.file == &analysis.file() && expansion == 0 && history == 0 ? span : Span{};
}

std::string_view textOf(Span span) {
  return span.file->text().substr(span.begin, span.end - span.begin);
}

std::string_view definedNameOf(const Binding& binding) {
  return binding.key.mark == expander::Key::kSymbolMark ? "" : binding.key.identifier()->text();
}

bool isExported(const Binding& binding) {
  const expander::Module* module = binding.module;
  return module && module->file && module->file->role() != SourceFile::Role::Prelude &&
         module->findExport(binding.key.identifier()) == &binding;
}

Symbol symbolOf(const Binding& binding, const Analysis& analysis) {
  const Span span = analysis.sources().spanOf(binding.origin);
  return {std::string(definedNameOf(binding)),
          span.file ? std::optional(locationOf(span)) : std::nullopt,
          span.file && isExported(binding)};
}

// Calls `visit(span, binding)` for each written name that refers to a binding.
template <class Visit>
void forEachUse(const Analysis& analysis, const Visit& visit) {
  const auto offer = [&](OriginId origin, const Binding* binding) {
    if (const Span span = writtenSpan(analysis, origin); span.file && binding) {
      visit(span, *binding);
    }
  };
  for (const expander::NameUse& use : analysis.names().uses) {
    offer(use.origin, use.binding);
  }
  for (const expander::ImportedModule& import : analysis.names().imports) {
    for (const Value name : import.unprefixed) {
      offer(originOf(name),
            import.module ? import.module->findExport(expander::nameOf(name)) : nullptr);
    }
  }
}

// A cursor just after a name is on it.
bool touches(Span span, std::uint32_t offset) {
  return span.file && span.begin <= offset && offset <= span.end;
}

Span atomAt(const SourceFile& file, std::uint32_t offset) {
  syntax::Lexer lexer(file.text());
  for (syntax::Token token = lexer.next();
       token.kind != syntax::TokenKind::End && token.range.begin <= offset; token = lexer.next()) {
    if (token.kind == syntax::TokenKind::Atom && offset <= token.range.end) {
      return {&file, static_cast<std::uint32_t>(token.range.begin),
              static_cast<std::uint32_t>(token.range.end)};
    }
  }
  return {};
}

const Binding* bindingOf(Span atom, const Analysis& analysis) {
  for (const Binding* binding : analysis.names().bindings) {
    if (writtenSpan(analysis, binding->origin) == atom) {
      return binding;
    }
  }
  const Binding* found = nullptr;
  forEachUse(analysis, [&](Span span, const Binding& binding) {
    found = !found && span == atom ? &binding : found;
  });
  // The expander never looks at the operands of a form that is malformed.
  return found ? found : analysis.names().atEnd.find(expander::Key::plain(intern(textOf(atom))));
}

std::optional<Mention> moduleAt(const Analysis& analysis, std::uint32_t offset) {
  for (const expander::ImportedModule& import : analysis.names().imports) {
    const Span span = writtenSpan(analysis, import.name);
    if (import.module && touches(span, offset)) {
      const std::string name(import.prefix->text());
      const SourceFile& file = *import.module->file;
      return Mention{locationOf(span).range,
                     {name, Location{file.name(), {}}},
                     {name, "module", name, openingComment(file.text())}};
    }
  }
  return std::nullopt;
}

std::vector<Span> toplevelLists(const SourceFile& file) {
  using enum syntax::TokenKind;
  std::vector<Span> lists;
  syntax::Lexer lexer(file.text());
  int depth = 0;
  for (syntax::Token token = lexer.next(); token.kind != End; token = lexer.next()) {
    if (token.kind == Open && depth++ == 0) {
      lists.push_back({&file, static_cast<std::uint32_t>(token.range.begin)});
    } else if (token.kind == Close && --depth == 0) {
      lists.back().end = token.range.end;
    }
  }
  return lists;
}

} // namespace

std::optional<Mention> mentionAt(const Analysis& analysis, Position position) {
  const std::uint32_t offset = offsetOf(analysis.file().text(), position);
  if (std::optional<Mention> module = moduleAt(analysis, offset)) {
    return module;
  }
  const Span atom = atomAt(analysis.file(), offset);
  const Binding* binding = atom.file ? bindingOf(atom, analysis) : nullptr;
  if (!binding) {
    return std::nullopt;
  }
  return Mention{locationOf(atom).range, symbolOf(*binding, analysis),
                 documentationOf(textOf(atom), *binding)};
}

std::vector<Range> findUses(const Analysis& analysis, const Symbol& symbol) {
  std::set<Range> ranges;
  forEachUse(analysis, [&](Span span, const Binding& binding) {
    if (definedNameOf(binding) == symbol.name &&
        analysis.sources().spanOf(binding.origin) != span &&
        analysis.isSamePlace(symbolOf(binding, analysis).definition, symbol.definition)) {
      ranges.insert(locationOf(span).range);
    }
  });
  return {ranges.begin(), ranges.end()};
}

std::vector<OutlineEntry> outlineOf(const Analysis& analysis) {
  const std::vector<Span> lists = toplevelLists(analysis.file());
  std::vector<OutlineEntry> outline;
  for (const Binding* binding : analysis.names().bindings) {
    const Span name = analysis.sources().spanOf(binding->origin);
    if (name.file != &analysis.file() || binding->key.mark != 0 ||
        isCompanionName(definedNameOf(*binding)) || !analysis.names().atEnd.holds(*binding)) {
      continue;
    }
    const auto list = std::ranges::upper_bound(lists, name.begin, {}, &Span::end);
    const Span whole = list != lists.end() && isWithin(name, *list) ? *list : name;
    outline.push_back({documentationOf(definedNameOf(*binding), *binding), locationOf(name).range,
                       locationOf(whole).range});
  }
  std::ranges::sort(outline, {}, [](const OutlineEntry& entry) {
    return std::tie(entry.name, entry.documentation.name);
  });
  return outline;
}

} // namespace pavo::editor
