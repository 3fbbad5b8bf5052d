// Overlong forms, surrogates and values past U+10FFFF all show in a char's first two octets.
#include "runtime/syntax/unicode.h"

#include <cstring>

namespace pavo::syntax {
namespace {

bool mayFollow(unsigned char lead, unsigned char second) {
  const int least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  const int most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  return second >= least && second <= most;
}

bool startsWithAsciiWord(std::string_view octets) {
  std::uint64_t word = 0;
  if (octets.size() < sizeof word) {
    return false;
  }
  std::memcpy(&word, octets.data(), sizeof word);
  return (word & 0x8080808080808080) == 0;
}

} // namespace

Decoded decodeChar(std::string_view octets) {
  const auto lead = static_cast<unsigned char>(octets.front());
  if (lead < 0x80) {
    return {lead, 1, true};
  }
  if (lead < 0xc2 || lead > 0xf4) {
    return {kReplacement, 1, false};
  }
  const std::uint8_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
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
  while (!octets.empty()) {
    if (startsWithAsciiWord(octets)) {
      octets.remove_prefix(sizeof(std::uint64_t));
    } else if (const Decoded next = decodeChar(octets); next.isValid) {
      octets.remove_prefix(next.length);
    } else {
      return false;
    }
  }
  return true;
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
