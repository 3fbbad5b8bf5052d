// Makes one string of many pieces, each as `str` shows it, in O(log n) for a piece that is a
// string.
//
// Compiled code reads a flat string inline, so pieces are copied into one buffer where that is
// cheap. A long piece is joined on as it is. So is one that makes up nearly all of the result, or a
// string that gains a little at a time would be copied again and again.
#pragma once

#include "runtime/memory/buffer.h"
#include "runtime/value/value.h"

#include <algorithm>
#include <charconv>
#include <cstring>

namespace pavo::builtins {

// What `copyAscii` may write past the end of its copy.
inline constexpr Int kCopySpill = 16;

// Gives the end of the copy. Most pieces are short, and for them a branch on the length would be
// mispredicted. So this copies too much, unless that could touch the next page.
[[gnu::always_inline]] inline char* copyAscii(char* to, Value ascii) {
  constexpr Word kPage = 4096;
  const Int count = ascii.flatCount();
  if (count > 0 && count <= kCopySpill && ascii.payload % kPage <= kPage - kCopySpill) {
    std::memcpy(to, ascii.as<char>(), kCopySpill);
    return to + count;
  }
  return std::copy_n(ascii.as<char>(), count, to);
}

class Joiner {
public:
  // `total` is roughly how many octets the result will have, or 0 if that is not known.
  explicit Joiner(Int total = 0, Value start = Value::empty(Kind::String))
      : joined_(start), mostCopied_(std::clamp(total - total / 8, kAlwaysCopied, kMostCopied)) {}

  // Makes room at once for pieces of `total` octets, if even the longest is going to be copied.
  void expect(Int total, Int longest) {
    if (longest <= mostCopied_) {
      gathered_.reserve(static_cast<std::size_t>(total) + kLongestInt);
    }
  }

  // May keep `piece`, and reuses it if it is owned.
  [[gnu::always_inline]] void add(Value piece) {
    if (piece.is(Kind::Int)) {
      char* begin = gathered_.reserve(kLongestInt);
      const char* end = std::to_chars(begin, begin + kLongestInt, piece.asInt()).ptr;
      gathered_.advance(static_cast<std::size_t>(end - begin));
    } else if (piece.isFlatAscii() && piece.flatCount() <= mostCopied_) {
      copyAscii(gathered_.reserve(static_cast<std::size_t>(piece.flatCount() + kCopySpill)), piece);
      gathered_.advance(static_cast<std::size_t>(piece.flatCount()));
    } else if (piece.is(Kind::Char) && piece.asChar() < 0x80) {
      *gathered_.reserve(1) = static_cast<char>(piece.asChar());
      gathered_.advance(1);
    } else {
      addAnyOther(piece);
    }
  }

  // Where the caller may append text of its own, in UTF-8.
  Buffer& text() { return gathered_; }

  // Throws `:err-collection-full` if the pieces were too long.
  Value finish();

private:
  static constexpr std::size_t kLongestInt = 20;
  static constexpr Int kAlwaysCopied = 512;
  static constexpr Int kMostCopied = 8192;

  void addAnyOther(Value piece);
  void appendGathered();
  void append(Value string);

  Value joined_;
  Int mostCopied_;
  bool isFull_ = false;
  Buffer gathered_;
};

} // namespace pavo::builtins
