// The commonest comparisons, for the order itself and for searches to have inline.
#pragma once

#include "runtime/value/name.h"

#include <algorithm>
#include <cstring>

namespace pavo {

template <class T>
constexpr int threeWay(T left, T right) {
  return static_cast<int>(left > right) - static_cast<int>(left < right);
}

inline int compareNames(const Name* left, const Name* right) {
  if (left->prefix != right->prefix) {
    return threeWay(left->prefix, right->prefix);
  }
  return left == right ? 0 : left->text().compare(right->text());
}

// The octets of a flat string or bytes. UTF-8 sorts as its scalar values do.
class FlatText {
public:
  explicit FlatText(Value text)
      : octets_(text.as<const std::uint8_t>()),
        size_(text.layout() == Layout::Utf8 ? text.room() : text.flatCount()), prefix_(prefix()) {}

  int compare(const FlatText& other) const {
    if (prefix_ != other.prefix_) {
      return threeWay(prefix_, other.prefix_);
    }
    const Int rest = std::min(size_, other.size_) - 8;
    const int order =
        rest > 0 ? std::memcmp(octets_ + 8, other.octets_ + 8, static_cast<std::size_t>(rest)) : 0;
    return order != 0 ? order : threeWay(size_, other.size_);
  }

private:
  Word loadFour(Int offset) const {
    const std::uint8_t* at = octets_ + offset;
    return std::uint32_t{at[0]} << 24 | std::uint32_t{at[1]} << 16 | std::uint32_t{at[2]} << 8 |
           at[3];
  }

  // The first eight octets, the first one highest, padded with zeros. Loads overlap, so that
  // nothing past the end is read and most lengths take the same branch.
  Word prefix() const {
    if (size_ >= 4) {
      const Int second = std::min<Int>(size_, 8) - 4;
      return loadFour(0) << 32 | loadFour(second) << (32 - 8 * second);
    }
    if (size_ == 0) {
      return 0;
    }
    const auto placed = [&](Int offset) { return Word{octets_[offset]} << (56 - 8 * offset); };
    return placed(0) | placed(size_ / 2) | placed(size_ - 1);
  }

  const std::uint8_t* octets_;
  Int size_;
  Word prefix_;
};

} // namespace pavo
