// `str-format`. One pass over the template both reads it and copies its text, so a placeholder
// costs little more than an argument of `str`.
#include "runtime/builtins/define.h"
#include "runtime/builtins/joiner.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted.h"
#include "runtime/value/name.h"

namespace pavo::builtins {
namespace {

[[gnu::cold]] Value badTemplate(Value source, std::string_view before) {
  const Int index =
      leaf::countChars(reinterpret_cast<const std::uint8_t*>(before.data()), std::ssize(before));
  const Value entries[] = {"got"_kw, source.shared(), "index"_kw, Value::integer(index),
                           "tag"_kw, "err-format"_kw};
  return sorted::makeMap(entries).thrown();
}

// Reads `{:.3}` off the front of `rest`.
std::optional<Int> takeDecimals(std::string_view& rest) {
  constexpr std::string_view kOpening = "{:.";
  if (!rest.starts_with(kOpening) || rest.substr(kOpening.size()).starts_with('-')) {
    return std::nullopt;
  }
  Int decimals = 0;
  const char* last = rest.data() + rest.size();
  const auto [end, error] = std::from_chars(rest.data() + kOpening.size(), last, decimals);
  if (error != std::errc() || end == last || *end != '}') {
    return std::nullopt;
  }
  rest = {end + 1, last};
  return decimals;
}

void addWithDecimals(Joiner& joiner, Value number, Int decimals) {
  if (number.is(Kind::Float)) {
    return appendFixed(joiner.text(), number.asFloat(), decimals);
  }
  // Not by way of a float, which would round a large int.
  joiner.add(number);
  Buffer zero;
  appendFixed(zero, 0.0, decimals);
  joiner.text().append(zero.view().substr(1));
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
    } else if (const std::optional<Int> decimals = takeDecimals(rest)) {
      const Value number = nextValue();
      if (!KindSet::numbers().has(number.kind())) {
        return errors::type(Kind::Float, number);
      }
      addWithDecimals(joiner, number, *decimals);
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
