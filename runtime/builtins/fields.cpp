// `str-fields` and `str-words`. They search the octets, in one piece, so that text outside ASCII
// costs them no more than any other.
#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/text.h"

namespace pavo::builtins {
namespace {

// Makes an array of parts of one string.
class Parts {
public:
  explicit Parts(Value string) : string_(string.shared()), octets_(flatten(string)) {}

  std::string_view octets() const { return octets_; }

  void add(std::size_t start, std::size_t end) {
    if (waiting_ == std::size(batch_)) {
      flush();
    }
    batch_[waiting_++] = part(static_cast<Int>(start), static_cast<Int>(end));
  }

  Value finish() {
    if (countOf(array_) == 0) {
      return seq::fromItems(Kind::Array, {batch_, waiting_});
    }
    flush();
    return array_;
  }

private:
  // A slice where `seq::slice` would give one.
  Value part(Int start, Int end) const {
    if (string_.layout() != Layout::Octets) {
      return text::makeString({octets_.data() + start, octets_.data() + end});
    }
    if (string_.flatCount() > limits::kLongSequence && end - start <= limits::kSmallOctets) {
      return text::makeAscii({octets_.data() + start, octets_.data() + end});
    }
    const Word tag = tags::flat(Kind::String, Layout::Octets, static_cast<Word>(end - start));
    return Value::object(tag, start < end ? octets_.data() + start : nullptr);
  }

  void flush() {
    for (const Value item : std::span(batch_, std::exchange(waiting_, 0))) {
      array_ = seq::pushBack(array_, item);
    }
  }

  Value string_;
  std::string_view octets_;
  Value array_ = Value::empty(Kind::Array);
  // The few parts of a line go from here into an array of just their size.
  Value batch_[16];
  std::size_t waiting_ = 0;
};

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
