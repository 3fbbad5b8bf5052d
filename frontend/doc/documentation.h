// What there is to say about a name, for `pavoc doc`, the REPL and an editor's hover. It comes from
// the expander's bindings, so definitions that a macro made are documented like any other.
#pragma once

#include "frontend/source/sources.h"

namespace pavo {

struct Builtin;

namespace expander {
struct Binding;
} // namespace expander

struct Documentation {
  std::string name;
  std::string_view kind; // "function", "macro", "builtin" and so on
  std::string usage;     // a call with the parameters' names, or just the name
  std::string text;      // Markdown, with examples indented by four spaces; may be empty
};

// `name` is what the reader knows the binding by, such as `json/parse`.
Documentation documentationOf(std::string_view name, const expander::Binding& binding);

// `(arr-get array index default?)`
std::string usageOf(const Builtin& builtin);

// Takes the source's indentation out of a doc string or a comment.
std::string tidyDocText(std::string_view text);

// Both give whole lines.
std::string toPlainText(const Documentation& documentation);
std::string toMarkdown(const Documentation& documentation);

} // namespace pavo
