// A value's abbreviation is one word that sorts as the value does, as far as it goes: if a < b then
// abbreviate(a) <= abbreviate(b). Sets and maps keep them in their nodes, so that a search compares
// words and follows no pointers to keys.
//
//   bits 60-63  the kind
//   bits 1-59   the start of the content: a number, seven octets and a length, or an array's items
//   bit 0       set if something was left out
//
// With that bit clear the abbreviation is *exact*: no other value has it. With the bit set, values
// that tie have to be compared. Compiled programs hold abbreviations as data and compute those of
// strings inline (codegen/ir/primitives/string_keys.cpp), and share/gdb/pavo.py expands them.
#pragma once

#include "runtime/value/quick_order.h"

#include <array>

namespace pavo::abbreviation {

inline constexpr Word kInexact = 1;
inline constexpr int kKindShift = 60;
inline constexpr int kContentBits = 59;
inline constexpr Int kMostOctets = 7;

constexpr bool isExact(Word abbreviation) {
  return (abbreviation & kInexact) == 0;
}

// Nil and the bools share one number, and so do the kinds that have an identity.
constexpr Word ofKind(Kind kind) {
  const Word number = Word(std::clamp(kind, Kind::True, Kind::Function)) - Word(Kind::True);
  return (number + (kind == Kind::ValueOpaque ? 1 : 0)) << kKindShift;
}

// The middle half of the range is for the *small* ints, which fit it. The others lose their low
// bits.
inline constexpr Int kQuarter = Int{1} << (kContentBits - 2);

constexpr bool isSmallInt(Int n) {
  return n >= -kQuarter && n < kQuarter;
}

constexpr Word ofSmallInt(Int n) {
  return ofKind(Kind::Int) + (Word(n + 2 * kQuarter) << 1);
}

constexpr Word ofInt(Int n) {
  if (isSmallInt(n)) [[likely]] {
    return ofSmallInt(n);
  }
  return ofKind(Kind::Int) | Word((n >> 6) + (n < 0 ? kQuarter : 3 * kQuarter)) << 1 | kInexact;
}

// Of a char or a symbol.
constexpr Word ofNumbered(Value value) {
  return ofKind(value.kind()) | value.payload << 1;
}

// `prefix` has the first eight octets, the first one highest, padded with zeros.
constexpr Word ofOctets(Kind kind, Word prefix, Int size) {
  const Word lengthAndFlag = std::min<Word>(2 * size, 2 * kMostOctets + kInexact);
  return ofKind(kind) | prefix >> 8 << 4 | lengthAndFlag;
}

// Of a keyword or an identifier.
inline Word ofName(Value name) {
  const Name& text = *name.as<const Name>();
  return ofOctets(name.kind(), text.prefix, static_cast<Int>(text.length));
}

// An array is a row of 4-bit tokens, in the order of what they stand for. An int's token tells how
// many bits of it follow. `[3 [-1]]` is Int4 0011 Open Negative4 1111 End End.
enum class Token : std::uint8_t {
  End,   // as it is 0, the last ones need not fit
  Lower, // any item below the ints that have a token; then the start of its own abbreviation
  Negative24,
  Negative12,
  Negative4,
  Int4,
  Int8,
  Int12,
  Int16,
  Int20,
  Int24,
  Int32,
  Int44,
  Middle, // likewise, any item between those ints and the arrays
  Open,   // a nested array, up to its End
  Higher, // likewise, any item above the arrays
};

inline constexpr int kTokenBits = 4;
inline constexpr int kIntBits[] = {0, 0, 24, 12, 4, 4, 8, 12, 16, 20, 24, 32, 44, 0, 0, 0};

// How an int is written in an array: adding `bias` to it gives its token and its bits.
struct IntForm {
  Word bias;
  Word length; // more than `kContentBits` if the int has no token
};

// By sign, and then by the number of bits that differ from the sign.
inline constexpr std::array<IntForm, 128> kIntForms = [] {
  std::array<IntForm, 128> forms{};
  forms.fill({0, kContentBits + 1});
  for (Word token = Word(Token::Negative24); token <= Word(Token::Int44); ++token) {
    const bool isNegative = token < Word(Token::Int4);
    const Word length = kTokenBits + kIntBits[token];
    for (int bits = 0; bits <= kIntBits[token]; ++bits) {
      if (IntForm& form = forms[64 * isNegative + bits]; length < form.length) {
        form = {(token + isNegative) << kIntBits[token], length};
      }
    }
  }
  return forms;
}();

constexpr IntForm formOf(Int n) {
  const auto magnitude = static_cast<Word>(n ^ n >> 63);
  return kIntForms[(n >> 63 & 64) + std::bit_width(2 * magnitude + 1) - 1];
}

// The exact abbreviation of an array of these ints, or 0 if they do not fit one.
[[gnu::always_inline]] inline Word ofInts(const Int* ints, Int count) {
  Word bits = 0;
  Word length = 0;
#pragma GCC unroll 2
  for (Int i = 0; i < count; ++i) {
    const IntForm form = formOf(ints[i]);
    bits = bits << form.length | (Word(ints[i]) + form.bias);
    length += form.length;
  }
  return length <= kContentBits ? ofKind(Kind::Array) | bits << (kKindShift - length) : 0;
}

// The ints of most pairs are *near* zero. A table by value spares them the count of their bits,
// which is slow on x86. Sixteen neighbours share a form, and so a row.
inline constexpr Int kNear = 4096;

struct NearForm {
  std::uint16_t bias;
  std::uint16_t length;
};

inline constexpr std::array<NearForm, 2 * kNear / 16> kNearForms = [] {
  std::array<NearForm, 2 * kNear / 16> forms{};
  for (Int n = -kNear; n < kNear; n += 16) {
    const IntForm form = formOf(n);
    forms[(n + kNear) / 16] = {std::uint16_t(form.bias), std::uint16_t(form.length)};
  }
  return forms;
}();

// As `ofInts`, but also 0 unless both are near zero.
[[gnu::always_inline]] inline Word ofNearPair(Int first, Int second) {
  if (((Word(first) + kNear) | (Word(second) + kNear)) >= 2 * kNear) {
    return 0;
  }
  const NearForm& high = kNearForms[Word(first + kNear) / 16];
  const NearForm& low = kNearForms[Word(second + kNear) / 16];
  const Word bits = Word(first + high.bias) << low.length | Word(second + low.bias);
  return ofKind(Kind::Array) | bits << (kKindShift - high.length - low.length);
}

// The most items of an array that can leave a trace in its abbreviation.
inline constexpr Int kMostItems = kContentBits / kTokenBits + 1;

struct Result {
  Word word;
  // Whether `expand` gives the value back: it is a char, a short string or a small array of ints
  // and such arrays, and no part of it has an origin.
  bool isExpandable;
};

// O(1), but O(log n) for a tree.
[[gnu::noinline]] Result of(Value value);

// A new value, not owned. O(1).
[[gnu::noinline]] Value expand(Word expandable);

} // namespace pavo::abbreviation
