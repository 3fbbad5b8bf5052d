// What there is to say about a name, for `pavoc doc`, the REPL and an editor's hover. It comes from
// the expander's bindings, so definitions that a macro made are documented like any other.
#pragma once

#include "frontend/source/sources.h"

namespace pavo {

struct Builtin;

namespace expander {
struct Binding;
class Environment;
} // namespace expander

struct Documentation {
  std::string name;
  std::string_view kind; // "function", "macro", "builtin" and so on
  std::string usage;     // a call with the parameters' names, or just the name
  std::string text;      // Markdown, with examples indented by four spaces; may be empty
};

// `name` is what the reader knows the binding by, such as `json/parse`.
Documentation documentationOf(std::string_view name, const expander::Binding& binding);

// Such as `point%type`, which is for macros to use.
inline bool isCompanionName(std::string_view name) {
  return name.find('%', 1) != std::string_view::npos;
}

struct VisibleName {
  std::string_view name;
  const expander::Binding* binding; // kept alive by the environment
};

// The names that can be typed where `environment` holds and that start with `prefix`, in order.
std::vector<VisibleName> visibleNames(expander::Environment environment, std::string_view prefix);

// `(arr-get array index default?)`
std::string usageOf(const Builtin& builtin);

// Takes the source's indentation out of a doc string or a comment.
std::string tidyDocText(std::string_view text);

// The comments before the first form or blank line, less a `#!` line.
std::string openingComment(std::string_view source);

// Both give whole lines.
std::string toPlainText(const Documentation& documentation);
std::string toMarkdown(const Documentation& documentation);

} // namespace pavo
