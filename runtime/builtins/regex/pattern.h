// A compiled regular expression. RE2 does the work; this keeps its matches to whole chars.
#pragma once

#include <re2/re2.h>

#include <span>
#include <string_view>

namespace pavo::regex {

// The text of a group, within the text that was searched. Its data is null if it took no part.
using Group = re2::StringPiece;

// Lives in the collected heap, and frees RE2's memory once it is dead.
class Pattern {
public:
  // The most recently compiled ones are kept, and given again.
  static const Pattern& of(std::string_view source);

  // Why it is no valid pattern; else empty. Only a valid one can be asked anything more.
  std::string_view problem() const { return problem_; }

  // With group 0, which is the whole match.
  std::size_t groupCount() const { return 1 + engine_.NumberOfCapturingGroups(); }

  // The most work that a search does for each octet.
  int instructionCount() const { return engine_.ProgramSize(); }

  bool occursIn(std::string_view text) const;

  // Finds the first match that starts at `from` or later, and as many of its groups as are asked
  // for, which is at least one. `^` and `\b` see the whole of the text.
  bool find(std::string_view text, std::size_t from, std::span<Group> groups) const;

private:
  explicit Pattern(std::string_view source);
  static const Pattern* compile(std::string_view source);

  RE2 engine_;
  std::string_view problem_;
  bool canMatchInsideChar_;
};

} // namespace pavo::regex
