// Any value can be the subject, so no few patterns ever cover a wider one between them. It is
// enough to compare them in pairs.
#include "frontend/lint/unreachable.h"

#include "runtime/collections/order.h"

#include <algorithm>

namespace pavo::lint {
namespace {

using core::Pattern;

// Keeps the cost linear in a very long `case`.
constexpr std::size_t kMostArmsCompared = 256;

// Null if it matches anything.
const Pattern* withoutNames(const Pattern* pattern) {
  while (pattern && pattern->kind == core::PatternKind::Binder) {
    pattern = pattern->as<core::BinderPattern>().inner;
  }
  return pattern;
}

bool covers(const Pattern* wide, const Pattern* narrow);

bool coversSequence(const core::SequencePattern& wide, const core::SequencePattern& narrow) {
  const bool coversLength =
      wide.rest ? !withoutNames(wide.rest) && wide.items.size() <= narrow.items.size()
                : !narrow.rest && wide.items.size() == narrow.items.size();
  return wide.sequenceKind == narrow.sequenceKind && coversLength &&
         std::equal(wide.items.begin(), wide.items.end(), narrow.items.begin(), covers);
}

bool coversMap(const core::MapPattern& wide, const core::MapPattern& narrow) {
  auto other = narrow.entries.begin();
  return std::ranges::all_of(wide.entries, [&](const auto& entry) {
    other = std::find_if(other, narrow.entries.end(), [&](const auto& candidate) {
      return equal(candidate.first, entry.first);
    });
    return other != narrow.entries.end() && covers(entry.second, other->second);
  });
}

// Whether `wide` matches all that `narrow` does.
bool covers(const Pattern* wide, const Pattern* narrow) {
  wide = withoutNames(wide);
  narrow = withoutNames(narrow);
  if (!wide || !narrow) {
    return !wide;
  }
  if (const auto* guard = narrow->tryAs<core::GuardPattern>()) {
    return covers(wide, guard->inner);
  }
  if (wide->kind != narrow->kind) {
    return false;
  }
  if (const auto* literal = wide->tryAs<core::LiteralPattern>()) {
    return equal(literal->value, narrow->as<core::LiteralPattern>().value);
  }
  if (const auto* sequence = wide->tryAs<core::SequencePattern>()) {
    return coversSequence(*sequence, narrow->as<core::SequencePattern>());
  }
  return coversMap(wide->as<core::MapPattern>(), narrow->as<core::MapPattern>());
}

std::string hintAbout(const Pattern& wide) {
  const auto* binder = wide.tryAs<core::BinderPattern>();
  if (binder && binder->variable && !binder->inner) {
    return fmt::format("a name in a pattern binds, and does not compare; to compare, write "
                       "(:guard x (= x {}))",
                       binder->variable->name->text());
  }
  return wide.kind == core::PatternKind::Map
             ? "a map pattern also matches maps with more keys, so put the longer one first"
             : "";
}

} // namespace

void warnOfUnreachableArms(std::span<const core::Arm> arms, Findings& findings) {
  for (std::size_t index = 1; index < arms.size(); ++index) {
    const Pattern* narrow = arms[index].pattern;
    const auto earlier = arms.first(index).last(std::min(index, kMostArmsCompared));
    const auto wide = std::ranges::find_if(
        earlier, [&](const core::Arm& arm) { return covers(arm.pattern, narrow); });
    if (wide == earlier.end() || !findings.isUsers(narrow->origin)) {
      continue;
    }
    findings.warn<DiagnosticKind::UnreachablePattern>(narrow->origin)
        .withNote(findings.spanOf(wide->pattern->origin), "this pattern matches first")
        .withHint(hintAbout(*wide->pattern));
    if (!withoutNames(wide->pattern)) {
      return; // the rest are unreachable for the same reason
    }
  }
}

} // namespace pavo::lint
