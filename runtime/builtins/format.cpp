// `str-format`. One pass over the template both reads it and copies its text, so a placeholder
// costs little more than an argument of `str`.
#include "runtime/builtins/define.h"
#include "runtime/builtins/joiner.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/name.h"

namespace pavo::builtins {
namespace {

Int charsIn(std::string_view text) {
  return leaf::countChars(reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text));
}

[[gnu::cold]] Value badTemplate(Value source, std::string_view before) {
  const Value entries[] = {"got"_kw, source.shared(), "index"_kw, Value::integer(charsIn(before)),
                           "tag"_kw, "err-format"_kw};
  return sorted::makeMap(entries).thrown();
}

// What `{:*>8.2}` says.
struct Placeholder {
  std::string_view fill; // one char, or none
  char alignment = 0;    // one of `<>^`, or none
  bool padsWithZeros = false;
  int width = 0;
  std::optional<Int> decimals;
};

bool take(std::string_view& rest, std::string_view prefix) {
  const bool isThere = rest.starts_with(prefix);
  rest.remove_prefix(isThere ? prefix.size() : 0);
  return isThere;
}

template <class Number>
std::optional<Number> takeNumber(std::string_view& rest) {
  Number number = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  if (error != std::errc() || rest.starts_with('-')) {
    return std::nullopt;
  }
  rest.remove_prefix(end - rest.data());
  return number;
}

void takeAlignment(std::string_view& rest, Placeholder& placeholder) {
  const auto isAlignment = [&](std::size_t at) {
    return at < rest.size() && (rest[at] == '<' || rest[at] == '>' || rest[at] == '^');
  };
  std::size_t firstChar = 1;
  while (firstChar < rest.size() && !leaf::startsChar(static_cast<std::uint8_t>(rest[firstChar]))) {
    ++firstChar;
  }
  if (isAlignment(firstChar) && rest.front() != '{' && rest.front() != '}') {
    placeholder.fill = rest.substr(0, firstChar);
    rest.remove_prefix(firstChar);
  }
  if (isAlignment(0)) {
    placeholder.alignment = rest.front();
    rest.remove_prefix(1);
  }
}

// Leaves `whole` as it is if that starts with no such placeholder.
std::optional<Placeholder> takePlaceholder(std::string_view& whole) {
  std::string_view rest = whole;
  if (!take(rest, "{:")) {
    return std::nullopt;
  }
  Placeholder placeholder;
  takeAlignment(rest, placeholder);
  placeholder.padsWithZeros = rest.starts_with('0');
  const std::optional<int> width = takeNumber<int>(rest);
  placeholder.width = width.value_or(0);
  const bool hasPoint = take(rest, ".");
  placeholder.decimals = hasPoint ? takeNumber<Int>(rest) : std::nullopt;
  if (!(hasPoint ? placeholder.decimals.has_value() : width.has_value()) || !take(rest, "}")) {
    return std::nullopt;
  }
  whole = rest;
  return placeholder;
}

void appendWithDecimals(Buffer& out, Value number, Int decimals) {
  if (number.is(Kind::Float)) {
    return appendFixed(out, number.asFloat(), decimals);
  }
  // Not by way of a float, which would round a large int.
  syntax::appendDisplayed(out, number);
  Buffer zero;
  appendFixed(zero, 0.0, decimals);
  out.append(zero.view().substr(1));
}

void appendPadded(Buffer& out, std::string_view text, bool isNumber, const Placeholder& how) {
  const Int missing = std::max<Int>(how.width - charsIn(text), 0);
  const std::string_view usualFill = how.padsWithZeros ? "0" : " ";
  const auto pad = [&, fill = how.fill.empty() ? usualFill : how.fill](Int count) {
    for (; count > 0; --count) {
      out.append(fill);
    }
  };
  const char usualAlignment = isNumber || how.padsWithZeros ? '>' : '<';
  const char alignment = how.alignment != 0 ? how.alignment : usualAlignment;
  const Int before = alignment == '^' ? missing / 2 : missing * Int{alignment == '>'};
  if (isNumber && how.padsWithZeros && how.alignment == 0 && take(text, "-")) {
    out.append('-');
  }
  pad(before);
  out.append(text);
  pad(missing - before);
}

void addFormatted(Joiner& joiner, Value value, const Placeholder& how) {
  if (value.is(Kind::String) && countOf(value) >= how.width) {
    return joiner.add(value); // it may be too long to copy
  }
  Buffer text;
  if (how.decimals) {
    appendWithDecimals(text, value, *how.decimals);
  } else {
    syntax::appendDisplayed(text, value);
  }
  appendPadded(joiner.text(), text.view(), KindSet::numbers().has(value.kind()), how);
}

// Moves what comes before the first brace from `rest` to `out`.
void copyPlainText(std::string_view& rest, Buffer& out) {
  char* to = out.reserve(rest.size());
  std::size_t length = 0;
  for (; length < rest.size() && rest[length] != '{' && rest[length] != '}'; ++length) {
    to[length] = rest[length];
  }
  out.advance(length);
  rest.remove_prefix(length);
}

Value format(Value source, Value values) {
  const std::string_view whole = flatten(source);
  const Int count = countOf(values);
  Int used = 0;
  // The count is checked last, as only the whole template tells how many values it needs.
  const auto nextValue = [&] {
    Int index = used++;
    if (index >= count) {
      return Value::integer(0);
    }
    const Value holder = values.isTree() ? leafAt(values, index) : values;
    return leaf::get(holder, index, Access::Share);
  };
  Joiner joiner;
  std::string_view rest = whole;
  while (copyPlainText(rest, joiner.text()), !rest.empty()) {
    if (rest.starts_with("{}")) {
      joiner.add(nextValue());
      rest.remove_prefix(2);
    } else if (rest.starts_with("{{") || rest.starts_with("}}")) {
      joiner.text().append(rest.front());
      rest.remove_prefix(2);
    } else if (const std::optional<Placeholder> placeholder = takePlaceholder(rest)) {
      const Value value = nextValue();
      if (placeholder->decimals && !KindSet::numbers().has(value.kind())) {
        return errors::type(Kind::Float, value);
      }
      addFormatted(joiner, value, *placeholder);
    } else {
      return badTemplate(source, whole.substr(0, whole.size() - rest.size()));
    }
  }
  // As `text/format` counts its arguments, with the template.
  return used == count ? joiner.finish() : errors::numArgs(Word(used) + 1, Word(count) + 1);
}

} // namespace

PAVO_DEFINE(StrFormat, format);

} // namespace pavo::builtins
