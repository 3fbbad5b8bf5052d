// `str-fields` and `str-words`. They search the octets, in one piece, so that text outside ASCII
// costs them no more than any other.
#include "runtime/builtins/define.h"
#include "runtime/builtins/parts.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/leaf.h"

namespace pavo::builtins {
namespace {

Value chars(Value string) {
  Parts parts(string);
  const std::string_view octets = parts.octets();
  for (std::size_t start = 0, end = 1; end <= octets.size(); ++end) {
    if (end == octets.size() || leaf::startsChar(static_cast<std::uint8_t>(octets[end]))) {
      parts.add(std::exchange(start, end), end);
    }
  }
  return parts.finish();
}

Value fields(Value string, Value delimiter) {
  if (countOf(delimiter) == 0) {
    return chars(string);
  }
  if (countOf(delimiter) > countOf(string)) { // and may be too long to flatten
    return seq::fromItems(Kind::Array, {&string, 1});
  }
  Parts parts(string);
  const std::string_view octets = parts.octets();
  const std::string_view match = flatten(delimiter);
  std::size_t start = 0;
  while (const char* found = findOctets(octets.substr(start), match)) {
    const auto end = static_cast<std::size_t>(found - octets.data());
    parts.add(std::exchange(start, end + match.size()), end);
  }
  parts.add(start, octets.size());
  return parts.finish();
}

bool isWhitespace(char octet) {
  return octet == ' ' || (octet >= '\t' && octet <= '\r');
}

Value words(Value string) {
  Parts parts(string);
  const std::string_view octets = parts.octets();
  for (std::size_t end = 0; end < octets.size(); ++end) {
    const std::size_t start = end;
    while (end < octets.size() && !isWhitespace(octets[end])) {
      ++end;
    }
    if (start < end) {
      parts.add(start, end);
    }
  }
  return parts.finish();
}

} // namespace

PAVO_DEFINE(StrFields, fields);
PAVO_DEFINE(StrWords, words);

} // namespace pavo::builtins
