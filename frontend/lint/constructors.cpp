// To call a variable after its type, as in `(node-left node)`, is common and harmless. So a name is
// suspect only if its constructor has no slots, or if nothing uses the variable.
#include "frontend/lint/constructors.h"

namespace pavo::lint {
namespace {

using expander::Binding;

std::string_view spellingOf(const Binding& binding) {
  return binding.key.mark == expander::Key::kSymbolMark ? "" : binding.key.identifier()->text();
}

// A constructor is a function that has one of these companions, which take the place of its name.
bool marksConstructor(const Binding& binding) {
  return spellingOf(binding).ends_with("%case") || spellingOf(binding).ends_with("%type");
}

} // namespace

void warnOfBoundConstructors(const expander::NameIndex& index,
                             const std::unordered_set<const core::Variable*>& candidates,
                             Findings& findings) {
  const auto placeOf = [&](const Binding& binding) {
    const Span span = findings.spanOf(binding.origin);
    return std::pair(span.file, span.begin);
  };
  std::set<std::pair<const SourceFile*, std::uint32_t>> constructors;
  std::vector<const Binding*> suspects;
  for (const Binding* binding : index.bindings) {
    const Binding* shadowed = binding->shadowed;
    if (marksConstructor(*binding)) {
      constructors.insert(placeOf(*binding));
    } else if (shadowed && shadowed->form.is(Kind::Array) &&
               candidates.contains(binding->variable) && findings.isWritten(shadowed->origin) &&
               constructors.contains(placeOf(*shadowed))) {
      suspects.push_back(binding);
    }
  }
  if (suspects.empty()) {
    return;
  }
  std::unordered_set<OriginId> used;
  for (const expander::NameUse& use : index.uses) {
    if (use.binding && use.origin != use.binding->origin) {
      used.insert(use.binding->origin);
    }
  }
  for (const Binding* binding : suspects) {
    const Word slots = binding->shadowed->arity.most;
    if (slots > 0 && used.contains(binding->origin)) {
      continue;
    }
    std::string pattern(spellingOf(*binding));
    for (Word slot = 0; slot < slots; ++slot) {
      pattern += " _";
    }
    findings.warn<DiagnosticKind::BoundConstructor>(binding->origin, spellingOf(*binding))
        .withNote(findings.spanOf(binding->shadowed->origin), "the constructor is defined here")
        .withHint(fmt::format("a name matches anything; in `types/match`, write ({})", pattern));
  }
}

} // namespace pavo::lint
