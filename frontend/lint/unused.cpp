// A name also counts as used if it stands in code that was never expanded, such as an operand that
// a macro dropped or another target's branch of `compiler-cond`. Only the text can tell that.
#include "frontend/lint/unused.h"

#include "runtime/collections/origin.h"
#include "runtime/syntax/lexer.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::lint {
namespace {

using expander::Binding;

bool isExcused(std::string_view name) {
  return name.starts_with('_');
}

// The names in one file that the expander never looked at.
class UnexpandedNames {
public:
  UnexpandedNames(const SourceFile& file, const expander::NameIndex& index,
                  const Findings& findings) {
    std::vector<bool> isSeen(file.text().size() + 1);
    const auto see = [&](OriginId origin, bool isWhole = false) {
      if (const Span span = findings.spanOf(origin); span.file == &file) {
        std::fill_n(isSeen.begin() + span.begin, isWhole ? span.end - span.begin : 1, true);
      }
    };
    std::ranges::for_each(index.bindings, see, &Binding::origin);
    std::ranges::for_each(index.uses, see, &expander::NameUse::origin);
    for (const expander::ImportedModule& import : index.imports) {
      see(import.origin, true);
    }
    scan(file.text(), isSeen);
  }

  bool has(std::string_view name) const { return offsets_.contains(name); }

  bool hasPrefix(const std::string& prefix) const {
    const auto next = offsets_.lower_bound(prefix);
    return next != offsets_.end() && next->first.starts_with(prefix);
  }

  // Whether it stands in the same toplevel form as `offset`.
  bool hasNear(std::string_view name, std::size_t offset) const {
    const auto found = offsets_.find(name);
    if (found == offsets_.end()) {
      return false;
    }
    const auto nextForm = std::ranges::upper_bound(formStarts_, offset);
    const auto first = std::ranges::lower_bound(found->second, *std::prev(nextForm));
    return first != found->second.end() && (nextForm == formStarts_.end() || *first < *nextForm);
  }

private:
  void scan(std::string_view text, const std::vector<bool>& isSeen) {
    using enum syntax::TokenKind;
    syntax::Lexer lexer(text);
    int depth = 0;
    for (syntax::Token token = lexer.next(); token.kind != End; token = lexer.next()) {
      if (token.kind == Open && depth++ == 0) {
        formStarts_.push_back(token.range.begin);
      } else if (token.kind == Close) {
        --depth;
      } else if (token.kind == Atom && !isSeen[token.range.begin]) {
        offsets_[token.text].push_back(token.range.begin);
      }
    }
  }

  std::vector<std::size_t> formStarts_{0};
  std::map<std::string_view, std::vector<std::size_t>> offsets_;
};

class UnusedNames {
public:
  UnusedNames(const expander::NameIndex& index, Findings& findings)
      : index_(index), findings_(findings) {}

  // A macro may bind one written name several times, so this goes by origin.
  void checkBindings(const Expectations& expectations) {
    Expectations unmet = expectations;
    for (const expander::NameUse& use : index_.uses) {
      const auto expected = use.binding ? unmet.find(use.binding->origin) : unmet.end();
      if (expected != unmet.end() && !isWithin(findings_.spanOf(use.origin), expected->second)) {
        unmet.erase(expected);
      }
    }
    for (const Binding* binding : index_.bindings) {
      if (unmet.erase(binding->origin) != 0) {
        reportBinding(*binding);
      }
    }
  }

  void checkImport(const expander::ImportedModule& import) {
    const Span place = findings_.spanOf(import.origin);
    // With nothing to export, a module is there for what it does.
    if (!findings_.isWritten(import.origin) || import.module->exports.empty() ||
        isExcused(import.prefix->text())) {
      return;
    }
    const UnexpandedNames& unexpanded = unexpandedIn(*place.file);
    const auto& usedHere = usedIn(*place.file);
    const auto isUsed = [&](const Name* name) {
      return usedHere.contains(import.module->findExport(name));
    };
    const auto isUsedBare = [&](Value name) {
      return isUsed(expander::nameOf(name)) || unexpanded.has(expander::spell(name));
    };
    if (std::ranges::none_of(import.module->exports,
                             [&](const auto& entry) { return isUsed(entry.first); }) &&
        std::ranges::none_of(import.unprefixed, isUsedBare) &&
        !unexpanded.hasPrefix(fmt::format("{}/", import.prefix->text()))) {
      findings_.warn<DiagnosticKind::UnusedImport>(import.name, import.prefix->text())
          .withHint("remove the import, or add `:as _` if the module only has to run");
      return;
    }
    for (const Value name : import.unprefixed) {
      if (!isUsedBare(name) && !isExcused(expander::spell(name))) {
        findings_.warn<DiagnosticKind::UnusedImport>(originOf(name), expander::spell(name));
      }
    }
  }

private:
  void reportBinding(const Binding& binding) {
    const Span place = findings_.spanOf(binding.origin);
    const std::string_view name = place.file->text().substr(place.begin, place.end - place.begin);
    const bool isLocal = binding.variable && !binding.variable->isToplevel;
    const UnexpandedNames& unexpanded = unexpandedIn(*place.file);
    if (isExcused(name) ||
        (isLocal ? unexpanded.hasNear(name, place.begin) : unexpanded.has(name))) {
      return;
    }
    findings_.warn<DiagnosticKind::UnusedBinding>(binding.origin, name)
        .withHint(fmt::format("if that is meant, call it `_{}`", name));
  }

  const UnexpandedNames& unexpandedIn(const SourceFile& file) {
    return unexpanded_.try_emplace(&file, file, index_, findings_).first->second;
  }

  const std::unordered_set<const Binding*>& usedIn(const SourceFile& file) {
    if (used_.empty()) {
      for (const expander::NameUse& use : index_.uses) {
        used_[findings_.spanOf(use.origin).file].insert(use.binding);
      }
    }
    return used_[&file];
  }

  const expander::NameIndex& index_;
  Findings& findings_;
  std::map<const SourceFile*, UnexpandedNames> unexpanded_;
  std::map<const SourceFile*, std::unordered_set<const Binding*>> used_;
};

} // namespace

void warnOfUnusedNames(const expander::NameIndex& index, const Expectations& expectations,
                       Findings& findings) {
  UnusedNames names(index, findings);
  names.checkBindings(expectations);
  for (const expander::ImportedModule& import : index.imports) {
    names.checkImport(import);
  }
}

} // namespace pavo::lint
