// `str-find`. The C library's `memmem` is linear on any input but wants its text in one piece, so
// a string is searched in overlapping windows. They double, which keeps the work in proportion to
// the distance from the start to the match, however much of the string comes after it.
#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/text.h"
#include "runtime/memory/buffer.h"

namespace pavo::builtins {
namespace {

constexpr Int kFirstWindow = 64;
constexpr Int kLargeWindow = Int{1} << 16;

// In place if the octets lie in one run, else copied to `scratch`.
std::string_view windowOf(Value string, Int offset, Int size, Buffer& scratch) {
  const auto wanted = static_cast<std::size_t>(size);
  scratch.truncate(0);
  while (scratch.size() < wanted) {
    const std::string_view run =
        text::runAt(string, offset + std::ssize(scratch)).substr(0, wanted - scratch.size());
    if (run.size() == wanted) {
      return run;
    }
    scratch.append(run);
  }
  return scratch.view();
}

// UTF-8 can match only where a char starts, so comparing octets is enough.
std::optional<Int> findInWindows(Value string, std::string_view match, Int offset) {
  const Int end = text::octetCount(string);
  const Int length = std::ssize(match);
  Buffer scratch;
  for (Int step = kFirstWindow; end - offset >= length; step = std::min(2 * step, kLargeWindow)) {
    const Int size = std::min(2 * length + step, end - offset);
    const std::string_view window = windowOf(string, offset, size, scratch);
    if (const char* found = findOctets(window, match)) {
      return offset + (found - window.data());
    }
    offset += size - length + 1;
  }
  return std::nullopt;
}

// In one run of ASCII an offset is an index, and there is no need of windows.
Value findInAscii(Value string, Value match, Int from) {
  const std::string_view octets = flatten(string);
  const char* found = findOctets(octets.substr(static_cast<std::size_t>(from)), flatten(match));
  return found != nullptr ? Value::integer(found - octets.data()) : Value::nil();
}

Value find(Value string, Value match, Int from) {
  if (countOf(match) > countOf(string) - from) {
    return Value::nil();
  }
  if (countOf(match) == 0) {
    return Value::integer(from);
  }
  if (string.layout() == Layout::Octets && match.layout() == Layout::Octets) {
    return findInAscii(string, match, from);
  }
  const std::optional<Int> offset =
      findInWindows(string, flatten(match), text::offsetOfChar(string, from));
  const std::optional<Int> index = offset ? text::charAtOffset(string, *offset) : std::nullopt;
  return index ? Value::integer(*index) : Value::nil();
}

} // namespace

PAVO_DEFINE(StrFind, find);

} // namespace pavo::builtins
