// Overlong forms, surrogates and values past U+10FFFF all show in a char's first two octets.
#include "runtime/value/unicode.h"

#include <array>
#include <cstring>

namespace pavo::syntax {
namespace {

constexpr bool mayFollow(unsigned char lead, unsigned char second) {
  const int least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  const int most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  return second >= least && second <= most;
}

// 0 if no char starts so.
constexpr std::uint8_t lengthOfChar(unsigned char lead) {
  if (lead < 0x80) {
    return 1;
  }
  return lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

bool isAsciiWord(const char* octets) {
  std::uint64_t word = 0;
  std::memcpy(&word, octets, sizeof word);
  return (word & 0x8080808080808080) == 0;
}

// Validation is an automaton with no branches. A state is a bit position, and an octet's word has
// there the state that comes next. Position 0 is that of invalid text, which leads only to itself.
constexpr std::uint64_t kStateBits = 6;
constexpr std::uint64_t kStateMask = (1 << kStateBits) - 1;
constexpr std::uint64_t kBetweenChars = kStateBits;

constexpr std::uint64_t awaiting(int continuations) {
  return kBetweenChars + continuations * kStateBits;
}

constexpr std::array<std::uint64_t, 256> kTransitions = [] {
  std::array<std::uint64_t, 256> table{};
  std::uint64_t lastState = awaiting(3);
  for (int octet = 0; octet < 256; ++octet) {
    const int length = lengthOfChar(octet);
    if (isContinuation(octet)) {
      for (int left = 1; left <= 3; ++left) {
        table[octet] |= awaiting(left - 1) << awaiting(left);
      }
    } else if (length > 0 && mayFollow(octet, 0x80) && mayFollow(octet, 0xbf)) {
      table[octet] |= awaiting(length - 1) << kBetweenChars;
    } else if (length > 0) {
      lastState += kStateBits; // this lead limits its second octet
      table[octet] |= lastState << kBetweenChars;
      for (int second = 0; second < 256; ++second) {
        table[second] |= mayFollow(octet, second) ? awaiting(length - 2) << lastState : 0;
      }
    }
  }
  return table;
}();

} // namespace

Decoded decodeChar(std::string_view octets) {
  const auto lead = static_cast<unsigned char>(octets.front());
  if (lead < 0x80) {
    return {lead, 1, true};
  }
  const std::uint8_t length = lengthOfChar(lead);
  if (length == 0) {
    return {kReplacement, 1, false};
  }
  char32_t scalar = lead & 0x7f >> length;
  for (std::uint8_t i = 1; i < length; ++i) {
    if (i == octets.size() || !(i == 1 ? mayFollow(lead, octets[i]) : isContinuation(octets[i]))) {
      return {kReplacement, i, false};
    }
    scalar = scalar << 6 | (octets[i] & 0x3f);
  }
  return {scalar, length, true};
}

bool isUtf8(std::string_view octets) {
  std::uint64_t state = kBetweenChars;
  const auto advance = [&](std::string_view run) {
    for (const unsigned char octet : run) {
      state = kTransitions[octet] >> state & kStateMask;
    }
  };
  constexpr std::size_t kWord = sizeof(std::uint64_t);
  for (; octets.size() >= kWord; octets.remove_prefix(kWord)) {
    if (state != kBetweenChars || !isAsciiWord(octets.data())) {
      advance(octets.substr(0, kWord));
    }
  }
  advance(octets);
  return state == kBetweenChars;
}

Encoded::Encoded(char32_t scalar)
    : length_(scalar < 0x80      ? 1
              : scalar < 0x800   ? 2
              : scalar < 0x10000 ? 3
                                 : 4) {
  for (int i = length_ - 1; i > 0; --i, scalar >>= 6) {
    octets_[i] = static_cast<char>(0x80 | (scalar & 0x3f));
  }
  octets_[0] = static_cast<char>(length_ == 1 ? scalar : 0xff00 >> length_ | scalar);
}

} // namespace pavo::syntax
