// The builtins behind the module `unicode`, on utf8proc's tables. They have a folder, and so an
// object, of their own, so that the linker reads those tables only for a program that calls one.
#include "runtime/value/unicode.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/parts.h"
#include "runtime/value/name.h"

#include <utf8proc.h>

#include <array>
#include <vector>

namespace pavo::builtins {
namespace {

using Scalar = utf8proc_int32_t;
using Scalars = std::vector<Scalar>;

constexpr Scalar kAsciiEnd = 0x80;

// Calls `visit` with each char of valid UTF-8, and with its offset.
template <class Visit>
void forEachScalar(std::string_view octets, Visit visit) {
  for (std::size_t offset = 0; offset < octets.size();) {
    const auto first = static_cast<std::uint8_t>(octets[offset]);
    const syntax::Decoded next = first < kAsciiEnd ? syntax::Decoded{first, 1, true}
                                                   : syntax::decodeChar(octets.substr(offset));
    visit(static_cast<Scalar>(next.scalar), offset);
    offset += next.length;
  }
}

void appendScalar(Buffer& out, Scalar c) {
  if (c < kAsciiEnd) {
    out.append(static_cast<char>(c));
  } else {
    out.append(syntax::Encoded(c).view());
  }
}

// Makes a string of what `recode` appends for each char.
template <void (*recode)(Buffer&, Scalar)>
Value recodeEach(Value string) {
  const std::string_view octets = flatten(string);
  Buffer out;
  out.reserve(octets.size());
  forEachScalar(octets, [&](Scalar c, std::size_t) { recode(out, c); });
  return text::takeString(out);
}

// Calls `visit` with each char that `c` turns into.
template <class Visit>
void expand(Scalar c, utf8proc_option_t how, Visit visit) {
  std::array<Scalar, 4> chars; // no folding or canonical decomposition is longer
  const auto count = utf8proc_decompose_char(c, chars.data(), chars.size(), how, nullptr);
  std::for_each_n(chars.begin(), count, visit);
}

// Case

void appendUpper(Buffer& out, Scalar c) {
  // utf8proc would make this U+1E9E, where Unicode leaves it alone.
  appendScalar(out, c == U'ß' ? c : utf8proc_toupper(c));
}

void appendLower(Buffer& out, Scalar c) {
  appendScalar(out, utf8proc_tolower(c));
}

void appendFolded(Buffer& out, Scalar c) {
  expand(c, UTF8PROC_CASEFOLD, [&](Scalar folded) { appendScalar(out, folded); });
}

// Normal forms

int combiningClass(Scalar c) {
  return utf8proc_get_property(c)->combining_class;
}

// utf8proc can do all of this, but sorts a run of marks in quadratic time.
Scalars decompose(std::string_view octets) {
  Scalars chars;
  chars.reserve(octets.size());
  forEachScalar(octets, [&](Scalar c, std::size_t) {
    expand(c, UTF8PROC_DECOMPOSE, [&](Scalar part) { chars.push_back(part); });
  });
  for (auto next = chars.begin(); next != chars.end();) {
    const auto marks = std::find_if(next, chars.end(), combiningClass);
    next = std::find_if_not(marks, chars.end(), combiningClass);
    if (!std::ranges::is_sorted(marks, next, {}, combiningClass)) {
      std::ranges::stable_sort(marks, next, {}, combiningClass);
    }
  }
  return chars;
}

// utf8proc takes U+11A7 after a Hangul syllable for a part of it, and drops it. Nothing composes
// across that char, so the text is composed in runs that start with it.
void appendComposed(Buffer& out, Scalars chars) {
  constexpr Scalar kSwallowed = 0x11a7;
  constexpr auto kHow = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  for (auto run = chars.begin(); run != chars.end();) {
    const auto end = std::find(run + 1, chars.end(), kSwallowed);
    const auto count = utf8proc_normalize_utf32(&*run, end - run, kHow);
    std::for_each_n(std::exchange(run, end), count, [&](Scalar c) { appendScalar(out, c); });
  }
}

void appendDecomposed(Buffer& out, Scalars chars) {
  std::ranges::for_each(chars, [&](Scalar c) { appendScalar(out, c); });
}

template <void (*append)(Buffer&, Scalars)>
Value normalise(Value string) {
  if (text::octetCount(string) == countOf(string)) { // ASCII is in every normal form
    return string.shared();
  }
  Buffer out;
  append(out, decompose(flatten(string)));
  return text::takeString(out);
}

// Graphemes

// Calls `visit` with the offsets at which each grapheme starts and ends.
template <class Visit>
void forEachGrapheme(std::string_view octets, Visit visit) {
  std::size_t start = 0;
  Scalar previous = 0;
  Scalar state = 0;
  forEachScalar(octets, [&](Scalar c, std::size_t offset) {
    if (offset > 0 && utf8proc_grapheme_break_stateful(previous, c, &state)) {
      visit(std::exchange(start, offset), offset);
    }
    previous = c;
  });
  if (start < octets.size()) {
    visit(start, octets.size());
  }
}

Value graphemes(Value string) {
  Parts parts(string);
  forEachGrapheme(parts.octets(),
                  [&](std::size_t start, std::size_t end) { parts.add(start, end); });
  return parts.finish();
}

// A terminal draws a grapheme in at most two cells, however many emoji are joined in it. A symbol
// takes both if it is marked to be drawn as an emoji, or as a key.
Int widthOfGrapheme(std::string_view octets) {
  constexpr Scalar kAsEmoji = 0xfe0f;
  constexpr Scalar kAsKey = 0x20e3;
  constexpr Int kWidest = 2;
  Int width = 0;
  bool isPictograph = false;
  forEachScalar(octets, [&](Scalar c, std::size_t) {
    const utf8proc_property_t& property = *utf8proc_get_property(c);
    isPictograph |= property.boundclass == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC;
    const bool widens = (c == kAsEmoji && isPictograph) || (c == kAsKey && width > 0);
    width += widens ? kWidest : property.charwidth;
  });
  return std::min(width, kWidest);
}

Int terminalWidth(Value string) {
  const std::string_view octets = flatten(string);
  Int width = 0;
  forEachGrapheme(octets, [&](std::size_t start, std::size_t end) {
    width += widthOfGrapheme(octets.substr(start, end - start));
  });
  return width;
}

Value categoryOf(char32_t scalar) {
  static constinit std::array<Value, UTF8PROC_CATEGORY_CO + 1> keywords{};
  const auto c = static_cast<Scalar>(scalar);
  Value& name = keywords[utf8proc_category(c)];
  if (!name.is(Kind::Keyword)) {
    name = keyword(utf8proc_category_string(c));
  }
  return name;
}

} // namespace

PAVO_DEFINE(UnicodeUpper, recodeEach<appendUpper>);
PAVO_DEFINE(UnicodeLower, recodeEach<appendLower>);
PAVO_DEFINE(UnicodeFold, recodeEach<appendFolded>);
PAVO_DEFINE(UnicodeNfc, normalise<appendComposed>);
PAVO_DEFINE(UnicodeNfd, normalise<appendDecomposed>);
PAVO_DEFINE(UnicodeGraphemes, graphemes);
PAVO_DEFINE(UnicodeWidth, terminalWidth);
PAVO_DEFINE(UnicodeCategory, categoryOf);

} // namespace pavo::builtins
