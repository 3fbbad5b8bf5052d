#include "frontend/source/display_width.h"

#include "runtime/value/unicode.h"

#include <algorithm>
#include <span>

namespace pavo {
namespace {

struct Range {
  char32_t first;
  char32_t last;
};

// Controls, and the marks that would reorder the rest of the line.
constexpr Range kUnprintable[] = {{0, 0x1f}, {0x7f, 0x9f}, {0x2028, 0x202e}, {0x2066, 0x2069}};

// The common combining marks, joiners and variation selectors.
constexpr Range kZeroWidth[] = {{0x300, 0x36f},   {0x483, 0x489},   {0x591, 0x5bd},
                                {0x64b, 0x65f},   {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
                                {0x200b, 0x200f}, {0x20d0, 0x20ff}, {0x3099, 0x309a},
                                {0xfe00, 0xfe0f}, {0xfe20, 0xfe2f}, {0xfeff, 0xfeff}};

// East Asian scripts and emoji.
constexpr Range kWide[] = {{0x1100, 0x115f},   {0x2e80, 0x303e},   {0x3041, 0xa4cf},
                           {0xac00, 0xd7a3},   {0xf900, 0xfaff},   {0xfe30, 0xfe6f},
                           {0xff00, 0xff60},   {0xffe0, 0xffe6},   {0x1f300, 0x1f64f},
                           {0x1f680, 0x1f6ff}, {0x1f900, 0x1faff}, {0x20000, 0x3fffd}};

bool within(std::span<const Range> ranges, char32_t c) {
  return std::ranges::any_of(ranges, [c](Range r) { return c >= r.first && c <= r.last; });
}

} // namespace

Glyph firstGlyph(std::string_view text) {
  const auto [c, bytes, isValid] = syntax::decodeChar(text);
  if (!isValid || within(kUnprintable, c)) {
    return {bytes, 1, false};
  }
  if (within(kZeroWidth, c)) {
    return {bytes, 0, true};
  }
  return {bytes, within(kWide, c) ? 2U : 1U, true};
}

} // namespace pavo
