// Most lines are handed out as views of the buffer. Each octet is searched once, however long its
// line is.
#include "runtime/system/input.h"

#include "runtime/system/output.h"
#include "runtime/value/unicode.h"

#include <unistd.h>

namespace pavo::io {
namespace {

struct Input {
  std::string_view unread;
  bool hasBegun = false;
  bool hasEnded = false; // for good, though a terminal could be asked again
  char octets[std::size_t{1} << 16] = {};
};

constinit Input input;

Status refill() {
  flush();
  const ReadResult result = readSome(STDIN_FILENO, input.octets, sizeof input.octets);
  input.unread = {input.octets, result.count};
  input.hasEnded = result.count == 0 && result.status == 0;
  return result.status;
}

} // namespace

Line readLine(Buffer& overflow) {
  std::size_t end = input.unread.find('\n');
  while (end == std::string_view::npos && !input.hasEnded) {
    overflow.append(input.unread);
    if (const Status status = refill()) {
      return {std::nullopt, status};
    }
    end = input.unread.find('\n');
  }

  const bool hasLineEnd = end != std::string_view::npos;
  std::string_view line = input.unread.substr(0, end);
  input.unread.remove_prefix(line.size() + (hasLineEnd ? 1 : 0));
  if (overflow.size() > 0) {
    overflow.append(line);
    line = overflow.view();
  }
  if (!std::exchange(input.hasBegun, true)) {
    line = syntax::withoutByteOrderMark(line);
  }
  if (hasLineEnd && line.ends_with('\r')) {
    line.remove_suffix(1);
  }
  return {hasLineEnd || !line.empty() ? std::optional(line) : std::nullopt};
}

Status readRest(Buffer& out) {
  out.append(std::exchange(input.unread, {}));
  if (std::exchange(input.hasEnded, true)) {
    return 0;
  }
  flush();
  return readToEnd(STDIN_FILENO, out);
}

} // namespace pavo::io
