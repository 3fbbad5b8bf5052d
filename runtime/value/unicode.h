// UTF-8 from outside the program, which is not yet known to be valid.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace pavo::syntax {

inline constexpr char32_t kMaxScalar = 0x10ffff;
inline constexpr char32_t kReplacement = 0xfffd;

constexpr bool isScalar(std::int64_t n) {
  return n >= 0 && n <= kMaxScalar && (n < 0xd800 || n > 0xdfff);
}

constexpr bool isControl(char32_t c) {
  return c < 0x20 || c == 0x7f;
}

constexpr bool isContinuation(char octet) {
  return (octet & 0xc0) == 0x80;
}

constexpr std::string_view withoutByteOrderMark(std::string_view text) {
  constexpr std::string_view kMark = "\xef\xbb\xbf";
  return text.substr(text.starts_with(kMark) ? kMark.size() : 0);
}

struct Decoded {
  char32_t scalar;     // U+FFFD if it is not valid
  std::uint8_t length; // then, that of the longest start of a valid char, or 1
  bool isValid;
};

// The first char of `octets`, which must not be empty.
Decoded decodeChar(std::string_view octets);

bool isUtf8(std::string_view octets);

class Encoded {
public:
  explicit Encoded(char32_t scalar);
  std::string_view view() const { return {octets_, length_}; }

private:
  char octets_[4];
  std::uint8_t length_;
};

} // namespace pavo::syntax
