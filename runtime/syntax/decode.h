// Turns a file, as an editor saved it, into the text that the reader takes.
#pragma once

#include "runtime/syntax/problem.h"

#include <string_view>

namespace pavo::syntax {

struct DecodedSource {
  // Valid UTF-8 with LF line ends and no byte-order mark. U+FFFD stands for what did not decode.
  std::string text;
  // The first fault, as a range of `text`. If there is one, the text is only fit to be shown.
  std::optional<Problem> problem;
};

// Takes UTF-8, or UTF-16 with a byte-order mark.
DecodedSource decodeSource(std::string_view file);

// CRLF and a lone CR become LF.
void normaliseLineEnds(std::string& text);

} // namespace pavo::syntax
