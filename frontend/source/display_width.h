// How wide text is on a terminal. The C library's answer depends on the locale, so this has its
// own.
#pragma once

#include <string_view>

namespace pavo {

struct Glyph {
  std::size_t bytes;
  std::size_t width;
  bool isPrintable; // if not, `width` is that of a replacement character
};

// `text` must not be empty, but may be invalid UTF-8.
Glyph firstGlyph(std::string_view text);

} // namespace pavo
