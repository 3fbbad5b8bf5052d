// The builtins behind the module `regex`. They have a folder, and so an object, of their own, so
// that the linker reads RE2 only for a program that calls one. Each puts its text into one piece
// once, however many matches it finds.
#include "runtime/builtins/regex/regex.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/parts.h"
#include "runtime/builtins/regex/pattern.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted.h"
#include "runtime/value/identity.h"

namespace pavo::regex {
namespace {

using builtins::flatten;
using builtins::Parts;

// A compiled pattern is an opaque whose content is its source, by which it compares and shows.
struct Compiled : Opaque {
  const Pattern* pattern;
};

// Its symbol has one of the serial numbers that are kept for builtins, so it sorts the same way
// whenever the type is first needed.
const OpaqueType* compiledType() {
  static const OpaqueType type{
      .symbol = {tags::shape(Kind::Symbol), static_cast<Word>(BuiltinId::RegexCompile)},
      .name = "regex"_kw.as<const Name>(),
      .number = 0};
  return &type;
}

// Null if `re` is of a wrong type.
const Pattern* patternOf(Value re) {
  if (re.is(Kind::String)) {
    return &Pattern::of(flatten(re));
  }
  const bool isCompiled = re.is(Kind::ValueOpaque) && typeOfOpaque(re) == compiledType();
  return isCompiled ? re.as<Compiled>()->pattern : nullptr;
}

// Calls `operation` if `re` is a valid pattern, and otherwise throws.
template <Value (*operation)(const Pattern&, Value)>
Value withPattern(Value re, Value argument) {
  const Pattern* pattern = patternOf(re);
  if (pattern == nullptr) {
    return errors::type(Kind::String, re);
  }
  if (const std::string_view problem = pattern->problem(); !problem.empty()) {
    const Value entries[] = {"cause"_kw, text::makeString(problem), "tag"_kw, "err-regex"_kw};
    return sorted::makeMap(entries).thrown();
  }
  return operation(*pattern, argument);
}

Value wrap(const Pattern& pattern, Value re) {
  if (!re.is(Kind::String)) {
    return re.shared();
  }
  const Opaque* compiled = gcNew<Compiled>(Opaque{re.shared(), compiledType()}, &pattern);
  return Value::object(tagOfValueType(0), compiled);
}

// The matches in one string, from the left and without overlap.
class Matches {
public:
  Matches(const Pattern& pattern, std::string_view text, std::size_t groupCount)
      : pattern_(pattern), text_(text), groups_(groupCount) {}

  // An empty match does not count where the one before it ended.
  bool advance() {
    const bool isFirst = groups_[0].data() == nullptr;
    const std::size_t from = isFirst ? 0 : end();
    if (!isFirst && groups_[0].empty()) {
      return findAfter(from);
    }
    return pattern_.find(text_, from, groups_) && (isFirst || end() > from || findAfter(from));
  }

  std::size_t start(std::size_t group = 0) const { return groups_[group].data() - text_.data(); }
  std::size_t end(std::size_t group = 0) const { return start(group) + groups_[group].size(); }

  // `[whole group…]`
  Value toArray(const Parts& parts) {
    items_.resize(groups_.size());
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      const bool tookPart = groups_[group].data() != nullptr;
      items_[group] = tookPart ? parts.part(start(group), end(group)) : Value::nil();
    }
    return seq::fromItems(Kind::Array, items_);
  }

private:
  bool findAfter(std::size_t offset) {
    return offset < text_.size() && pattern_.find(text_, offset + 1, groups_);
  }

  const Pattern& pattern_;
  std::string_view text_;
  GcVector<Group> groups_;
  GcVector<Value> items_;
};

Value occurs(const Pattern& pattern, Value string) {
  return Value::boolean(pattern.occursIn(flatten(string)));
}

Value findFirst(const Pattern& pattern, Value string) {
  const Parts parts(string);
  Matches matches(pattern, parts.octets(), pattern.groupCount());
  return matches.advance() ? matches.toArray(parts) : Value::nil();
}

Value findSpan(const Pattern& pattern, Value string) {
  const std::string_view octets = flatten(string);
  Matches matches(pattern, octets, 1);
  if (!matches.advance()) {
    return Value::nil();
  }
  const auto indexOf = [&](std::size_t offset) {
    const auto* first = reinterpret_cast<const std::uint8_t*>(octets.data());
    return Value::integer(leaf::countChars(first, static_cast<Int>(offset)));
  };
  return builtins::makePair({indexOf(matches.start()), indexOf(matches.end())});
}

Value findAll(const Pattern& pattern, Value string) {
  Parts parts(string);
  for (Matches matches(pattern, parts.octets(), pattern.groupCount()); matches.advance();) {
    parts.add(matches.toArray(parts));
  }
  return parts.finish();
}

enum class EmptyAtEnd : bool { Counts, IsIgnored };

template <EmptyAtEnd emptyAtEnd>
Value findGaps(const Pattern& pattern, Value string) {
  Parts parts(string);
  const std::size_t size = parts.octets().size();
  std::size_t gapStart = 0;
  for (Matches matches(pattern, parts.octets(), 1); matches.advance();) {
    if (emptyAtEnd == EmptyAtEnd::Counts || (matches.end() > 0 && matches.start() < size)) {
      parts.add(std::exchange(gapStart, matches.end()), matches.start());
    }
  }
  parts.add(gapStart, size);
  return parts.finish();
}

} // namespace

Int instructionsIn(Value re) {
  const Pattern* pattern = patternOf(re);
  return pattern != nullptr && pattern->problem().empty() ? pattern->instructionCount() : 0;
}

} // namespace pavo::regex

namespace pavo::builtins {

PAVO_DEFINE(RegexCompile, [](Value re) { return regex::withPattern<regex::wrap>(re, re); });
PAVO_DEFINE(RegexMatches, regex::withPattern<regex::occurs>);
PAVO_DEFINE(RegexFind, regex::withPattern<regex::findFirst>);
PAVO_DEFINE(RegexSpan, regex::withPattern<regex::findSpan>);
PAVO_DEFINE(RegexFindAll, regex::withPattern<regex::findAll>);
PAVO_DEFINE(RegexGaps, regex::withPattern<regex::findGaps<regex::EmptyAtEnd::Counts>>);
PAVO_DEFINE(RegexSplit, regex::withPattern<regex::findGaps<regex::EmptyAtEnd::IsIgnored>>);

} // namespace pavo::builtins
