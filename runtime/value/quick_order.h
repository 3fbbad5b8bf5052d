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
    constexpr Int kLongestByWords = 32; // for more, a call of `memcmp` pays
    const Int common = std::min(size_, other.size_);
    if (common > kLongestByWords) {
      const int order = std::memcmp(octets_, other.octets_, static_cast<std::size_t>(common));
      return order != 0 ? order : threeWay(size_, other.size_);
    }
    for (Int offset = 8; offset < common; offset += 8) {
      const Int start = std::min(offset, common - 8);
      if (wordAt(start) != other.wordAt(start)) {
        return threeWay(wordAt(start), other.wordAt(start));
      }
    }
    return threeWay(size_, other.size_);
  }

  // The first eight octets, the first one highest, padded with zeros.
  Word prefix() const { return prefix_; }

  // Words that, with the length, tell every octet.
  template <class Visit>
  void forEachWord(Visit visit) const {
    visit(prefix_);
    for (Int offset = 8; offset < size_; offset += 8) {
      visit(wordAt(std::min(offset, size_ - 8)));
    }
  }

  // Eight octets, the first one highest.
  [[gnu::always_inline]] static Word wordFrom(const std::uint8_t* octets) {
    Word word = 0;
    std::memcpy(&word, octets, sizeof word);
    return std::endian::native == std::endian::big ? word : __builtin_bswap64(word);
  }

private:
  [[gnu::always_inline]] Word wordAt(Int offset) const { return wordFrom(octets_ + offset); }

  // A branch on the length would be mispredicted, so this loads past the end and masks, unless that
  // could touch the next page.
  [[gnu::always_inline]] Word loadPrefix() const {
    constexpr Word kPage = 4096;
    const Int length = std::min<Int>(size_, 8);
    if (length > 0 && reinterpret_cast<Word>(octets_) % kPage <= kPage - 8) [[likely]] {
      return wordAt(0) & ~Word{0} << (64 - 8 * length);
    }
    Word word = 0;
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
