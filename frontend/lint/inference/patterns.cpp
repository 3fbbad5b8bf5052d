// Matching: whether a pattern can fit, and what its variables then hold.
#include "frontend/lint/inference/interpreter.h"

#include <algorithm>

namespace pavo::lint {

Interpreter::Fit Interpreter::match(const core::Pattern& pattern, const Estimate* value) {
  if (value->isNothing() || !solver_.step()) {
    return Fit::Never;
  }
  if (const auto* binder = pattern.tryAs<core::BinderPattern>()) {
    if (binder->variable != nullptr) {
      bind(*binder->variable, value);
    }
    return binder->inner != nullptr ? match(*binder->inner, value) : Fit::Always;
  }
  if (const auto* sequence = pattern.tryAs<core::SequencePattern>()) {
    return matchSequence(*sequence, value);
  }
  if (const auto* map = pattern.tryAs<core::MapPattern>()) {
    return matchMap(*map, value);
  }
  if (const auto* literal = pattern.tryAs<core::LiteralPattern>()) {
    const Estimate* isEqual = estimates_.equality(*value, *estimates_.ofValue(literal->value));
    return !isEqual->mayBe(true) ? Fit::Never : isEqual->mayBe(false) ? Fit::Maybe : Fit::Always;
  }
  const auto& guard = pattern.as<core::GuardPattern>();
  const Fit fit = match(*guard.inner, value);
  const Estimate* test = fit != Fit::Never ? visit(*guard.test) : estimates_.nothing();
  if (!test->mayBe(true) || !assume(*guard.test, true)) {
    return Fit::Never;
  }
  return test->mayBe(false) ? Fit::Maybe : fit;
}

// Looks only at literals, such as tags, and binds nothing.
bool Interpreter::mayFit(const core::Pattern& pattern, const Estimate& value) {
  return pattern.kind != core::PatternKind::Literal || match(pattern, &value) != Fit::Never;
}

// The values of that kind, less the rows that cannot match. It is `value` if nothing is left out.
template <class Predicate>
const Estimate* Interpreter::keepRows(const Estimate* value, Kind kind, const Predicate& mayMatch) {
  const Estimate* narrowed = estimates_.narrow(value, kind);
  if (std::ranges::all_of(narrowed->rows, mayMatch)) {
    return narrowed;
  }
  const Estimate* kept = estimates_.nothing();
  for (const Row& row : narrowed->rows) {
    kept = mayMatch(row) ? estimates_.join(kept, estimates_.ofRow(row)) : kept;
  }
  return kept;
}

Interpreter::Fit Interpreter::matchSequence(const core::SequencePattern& pattern,
                                            const Estimate* value) {
  const std::size_t count = pattern.items.size();
  const Estimate* kept = keepRows(value, pattern.sequenceKind, [&](const Row& row) {
    return (pattern.rest != nullptr ? row.fields.size() >= count : row.fields.size() == count) &&
           std::equal(pattern.items.begin(), pattern.items.end(), row.fields.begin(),
                      [this](const core::Pattern* item, const Estimate* field) {
                        return mayFit(*item, *field);
                      });
  });
  Fit fit = kept->isNothing()                      ? Fit::Never
            : kept == value && !kept->rows.empty() ? Fit::Always
                                                   : Fit::Maybe;
  for (std::size_t index = 0; index < count && fit != Fit::Never; ++index) {
    const Estimate* key = estimates_.ofValue(Value::integer(static_cast<Int>(index)));
    fit = std::min(fit, match(*pattern.items[index], estimates_.itemAt(*kept, *key)));
  }
  if (pattern.rest == nullptr || fit == Fit::Never) {
    return fit;
  }
  const Estimate* items = kept->rows.empty() ? kept->items : estimates_.nothing();
  for (const Row& row : kept->rows) {
    for (const Estimate* field : std::span(row.fields).subspan(count)) {
      items = estimates_.join(items, field);
    }
  }
  const KindSet kinds{Kind::Array, pattern.sequenceKind};
  return std::min(fit,
                  match(*pattern.rest, estimates_.collection(kinds, estimates_.nothing(), items)));
}

Interpreter::Fit Interpreter::matchMap(const core::MapPattern& pattern, const Estimate* value) {
  const Estimate* kept = keepRows(value, Kind::Map, [&](const Row& row) {
    return std::ranges::all_of(pattern.entries, [&](const auto& entry) {
      const Estimate* const* field = row.find(*estimates_.ofValue(entry.first));
      return field != nullptr && mayFit(*entry.second, **field);
    });
  });
  Fit fit = kept->isNothing()                      ? Fit::Never
            : kept == value && !kept->rows.empty() ? Fit::Always
                                                   : Fit::Maybe;
  for (const auto& [key, inner] : pattern.entries) {
    if (fit != Fit::Never) {
      fit = std::min(fit, match(*inner, estimates_.itemAt(*kept, *estimates_.ofValue(key))));
    }
  }
  return fit;
}

} // namespace pavo::lint
