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
  [[gnu::always_inline]] explicit FlatText(Value text)
      : octets_(text.as<const std::uint8_t>()),
        size_(text.layout() == Layout::Utf8 ? text.room() : text.flatCount()),
        prefix_(loadPrefix()) {}

  int compare(const FlatText& other) const {
    if (prefix_ != other.prefix_) {
      return threeWay(prefix_, other.prefix_);
    }
    const Int rest = std::min(size_, other.size_) - 8;
    const int order =
        rest > 0 ? std::memcmp(octets_ + 8, other.octets_ + 8, static_cast<std::size_t>(rest)) : 0;
    return order != 0 ? order : threeWay(size_, other.size_);
  }

  // The first eight octets, the first one highest, padded with zeros.
  Word prefix() const { return prefix_; }

  // Words that, with the length, tell every octet.
  template <class Visit>
  void forEachWord(Visit visit) const {
    visit(prefix_);
    for (Int offset = 8; offset < size_; offset += 8) {
      Word word = 0;
      std::memcpy(&word, octets_ + std::min(offset, size_ - 8), sizeof word);
      visit(word);
    }
  }

private:
  // A branch on the length would be mispredicted, so this loads past the end and masks, unless that
  // could touch the next page.
  [[gnu::always_inline]] Word loadPrefix() const {
    constexpr Word kPage = 4096;
    const Int length = std::min<Int>(size_, 8);
    Word word = 0;
    if (length > 0 && reinterpret_cast<Word>(octets_) % kPage <= kPage - 8) [[likely]] {
      std::memcpy(&word, octets_, sizeof word);
      word = std::endian::native == std::endian::big ? word : __builtin_bswap64(word);
      return word & ~Word{0} << (64 - 8 * length);
    }
    for (Int i = 0; i < length; ++i) {
      word |= Word{octets_[i]} << (56 - 8 * i);
    }
    return word;
  }

  const std::uint8_t* octets_;
  Int size_;
  Word prefix_;
};

} // namespace pavo
