// A program's stdin, through one buffer. Stdout is flushed before any read that might wait.
#pragma once

#include "runtime/system/descriptor.h"

#include <optional>

namespace pavo::io {

struct Line {
  std::optional<std::string_view> text; // none at the end of the input
  Status status = 0;
};

// Without its LF or CRLF, and the first without a byte-order mark. The text is valid until the next
// read; a line that spans two reads of the system is put together in `overflow`.
Line readLine(Buffer& overflow);

[[nodiscard]] Status readRest(Buffer& out);

} // namespace pavo::io
