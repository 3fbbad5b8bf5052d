#include "driver/doc/documentation.h"

#include "frontend/expander/special_forms.h"
#include "runtime/builtins/builtin.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/lexer.h"
#include "runtime/syntax/writer.h"

#include <algorithm>

namespace pavo {
namespace {

using expander::Binding;
using Paragraph = std::vector<std::string_view>;

constexpr std::size_t kExampleIndent = 4;

// Leaves out what matters only inside the function: `(:mut x)` and `(:named x pattern)` are `x`.
std::string describeParameter(Value pattern) {
  const Value head = expander::headOf(pattern);
  if (expander::isKeyword(head, "mut") || expander::isKeyword(head, "named") ||
      expander::isKeyword(head, "guard")) {
    const GcVector<Value> items = expander::itemsOf(pattern);
    return describeParameter(items.size() > 1 ? items[1] : head);
  }
  return syntax::repr(pattern);
}

std::string describeCall(std::string_view name, Value parameters) {
  std::string text = fmt::format("({}", name);
  std::string_view mark;
  for (const Value parameter : expander::itemsOf(parameters)) {
    if (expander::isIdentifier(parameter, "&")) {
      mark = "…";
    } else {
      text += fmt::format(" {}{}", describeParameter(parameter), mark);
    }
  }
  return text + ")";
}

std::string_view describeKind(const Builtin& builtin) {
  if (builtin.has(Builtin::Effect)) {
    return "effect";
  }
  return builtin.has(Builtin::Constant) ? "builtin constant" : "builtin";
}

std::vector<Paragraph> paragraphsOf(std::string_view text) {
  std::vector<Paragraph> paragraphs;
  bool isInParagraph = false;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    if (!line.empty()) {
      (isInParagraph ? paragraphs.back() : paragraphs.emplace_back()).push_back(line);
    }
    isInParagraph = !line.empty();
  }
  return paragraphs;
}

// That of the least indented line; none has the largest.
std::size_t indentOf(std::span<const std::string_view> lines) {
  std::size_t indent = std::string_view::npos;
  for (const std::string_view line : lines) {
    indent = std::min(indent, line.find_first_not_of(' '));
  }
  return indent;
}

// Parameters cannot say that one is optional, so a doc string may open with a call that does.
void takeUsageFromText(Documentation& documentation) {
  const std::string_view text = documentation.text;
  const std::string_view opening = text.substr(0, text.find("\n\n"));
  const std::size_t nameEnd = opening.find_first_of(" )");
  if (!opening.starts_with('(') || !opening.ends_with(')') ||
      !("/" + documentation.name).ends_with(fmt::format("/{}", opening.substr(1, nameEnd - 1)))) {
    return;
  }
  documentation.usage = fmt::format("({}{}", documentation.name, opening.substr(nameEnd));
  std::ranges::replace(documentation.usage, '\n', ' ');
  documentation.text.erase(0, opening.size() + 2);
}

} // namespace

std::vector<VisibleName> visibleNames(expander::Environment environment, std::string_view prefix) {
  std::vector<VisibleName> names;
  for (const auto& [key, binding] : environment.entries()) {
    const std::string_view name = key.mark == 0 ? key.identifier()->text() : "";
    if (!name.empty() && name.starts_with(prefix) &&
        isCompanionName(name) == isCompanionName(prefix)) {
      names.push_back({name, binding});
    }
  }
  std::ranges::sort(names, {}, &VisibleName::name);
  return names;
}

std::string usageOf(const Builtin& builtin) {
  if (builtin.has(Builtin::Constant)) {
    return std::string(builtin.name);
  }
  const bool isVariadic = builtin.mostArguments == Builtin::kVariadic;
  const std::size_t count = isVariadic ? builtin.fewestArguments + 1 : builtin.mostArguments;
  std::string text = fmt::format("({}", builtin.name);
  for (std::size_t index = 0; index < count; ++index) {
    const char* mark = isVariadic ? "…" : "?";
    text += fmt::format(" {}{}", builtin.parameter(index).name,
                        index < builtin.fewestArguments ? "" : mark);
  }
  return text + ")";
}

std::string tidyDocText(std::string_view text) {
  const std::vector<Paragraph> paragraphs = paragraphsOf(text);
  std::string result;
  std::size_t margin = 0; // of the prose after the opening quote's line
  for (const Paragraph& paragraph : paragraphs) {
    const bool isFirst = &paragraph == paragraphs.data();
    const std::size_t indent = indentOf(std::span(paragraph).subspan(isFirst ? 1 : 0));
    if (isFirst && paragraph.size() > 1) {
      margin = indent;
    }
    const bool isExample = !isFirst && indent >= kExampleIndent && indent > margin;
    for (const std::string_view line : paragraph) {
      result.append(isExample ? kExampleIndent : 0, ' ');
      result += line.substr(std::min(indent, line.find_first_not_of(' ')));
      result += '\n';
    }
    result += '\n';
  }
  result.erase(result.find_last_not_of('\n') + 1);
  return result;
}

std::string openingComment(std::string_view source) {
  std::string text;
  syntax::Lexer lexer(source);
  std::size_t end = 0;
  for (syntax::Token token = lexer.next(); token.kind == syntax::TokenKind::Comment;
       token = lexer.next()) {
    if (!text.empty() &&
        std::ranges::count(source.substr(end, token.range.begin - end), '\n') > 1) {
      break;
    }
    end = token.range.end;
    if (token.range.begin > 0 || !token.text.starts_with("#!")) {
      text += token.text.substr(token.text.starts_with("# ") ? 2 : 1);
      text += '\n';
    }
  }
  return tidyDocText(text);
}

Documentation documentationOf(std::string_view name, const Binding& binding) {
  Documentation result{std::string(name), "value", std::string(name), ""};
  if (binding.doc.is(Kind::String)) {
    result.text = tidyDocText(text::toStdString(binding.doc));
  }
  if (binding.builtin) {
    result.kind = describeKind(*binding.builtin);
    result.usage = usageOf(*binding.builtin);
    result.text = binding.builtin->doc;
  } else if (binding.special) {
    result.kind = "special form";
    result.usage = binding.special->usage;
    result.text = binding.special->doc;
  } else if (binding.role == Binding::Role::CType) {
    result.kind = "C struct";
  } else if (binding.role == Binding::Role::SymbolMacro) {
    result.kind = "symbol macro";
  } else if (binding.form.is(Kind::Array)) {
    result.kind = binding.role == Binding::Role::Macro ? "macro" : "function";
    result.usage = describeCall(name, binding.form);
    takeUsageFromText(result);
  } else if (binding.variable && binding.variable->isMutable) {
    result.kind = "mutable variable";
  }
  return result;
}

std::string toPlainText(const Documentation& documentation) {
  std::string result = fmt::format("{}  # {}\n", documentation.usage, documentation.kind);
  for (const Paragraph& paragraph : paragraphsOf(documentation.text)) {
    result += '\n';
    for (const std::string_view line : paragraph) {
      result += fmt::format("  {}\n", line);
    }
  }
  return result;
}

std::string toMarkdown(const Documentation& documentation) {
  return fmt::format("`{}` *{}*\n{}{}{}", documentation.usage, documentation.kind,
                     documentation.text.empty() ? "" : "\n", documentation.text,
                     documentation.text.empty() ? "" : "\n");
}

} // namespace pavo
