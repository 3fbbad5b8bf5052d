// The leaves of a sequence: slices of a buffer, in any layout. A leaf made here is owned and whole.
#pragma once

#include "runtime/collections/path.h"

#include <cstring>
#include <initializer_list>

namespace pavo::leaf {

inline constexpr Int kMaxCount = static_cast<Int>(tags::kMaxFlatCount);

inline bool isText(Value sequence) {
  return sequence.kind() <= Kind::Bytes;
}

inline bool isWhole(Value leaf) {
  return (~leaf.tag & (tags::kOwned | tags::kWhole)) == 0;
}

inline Int byteSize(Value leaf) {
  return leaf.layout() == Layout::Utf8 ? leaf.room() : leaf.flatCount() * widthOf(leaf.layout());
}

// Not for UTF-8.
inline std::byte* addressOf(Value leaf, Int index) {
  return leaf.as<std::byte>() + index * widthOf(leaf.layout());
}

// The most items that a small leaf of this layout has.
constexpr Int smallCount(Layout layout) {
  return widthOf(layout) == 1 ? limits::kSmallOctets : limits::kSmallItems;
}

inline bool isSmall(Value leaf) {
  return leaf.flatCount() <= smallCount(leaf.layout());
}

// The tightest layout for an item of a sequence of this kind.
inline Layout layoutFor(Kind kind, Value item) {
  if (kind <= Kind::Bytes) {
    return kind == Kind::String && item.asChar() >= 0x80 ? Layout::Utf8 : Layout::Octets;
  }
  switch (item.tag) { // an origin makes it none of these
  case tags::shape(Kind::Int):
    return Layout::Ints;
  case tags::shape(Kind::Float):
    return Layout::Floats;
  case tags::shape(Kind::False):
  case tags::shape(Kind::True):
    return Layout::Bools;
  default:
    return Layout::Values;
  }
}

// Whether `store` can put the item in this leaf.
inline bool fits(Value leaf, Value item) {
  const Layout layout = leaf.layout();
  return layout == Layout::Values ||
         (layout != Layout::Utf8 && layout == layoutFor(leaf.kind(), item));
}

inline void store(Value leaf, Int index, Value item) {
  switch (leaf.layout()) {
  case Layout::Values:
    leaf.as<Value>()[index] = item;
    break;
  case Layout::Bools:
    leaf.as<std::uint8_t>()[index] = item.is(Kind::True);
    break;
  case Layout::Octets:
    leaf.as<std::uint8_t>()[index] = static_cast<std::uint8_t>(item.payload);
    break;
  default:
    leaf.as<Word>()[index] = item.payload;
  }
}

// In a leaf of text: where a char starts, or the end; and how many start before an offset.
Int offsetOfChar(Value leaf, Int index);
Int charsBefore(Value leaf, Int offset);
Value charAtOffset(Value leaf, Int offset);

Int countChars(const std::uint8_t* octets, Int size);

constexpr bool startsChar(std::uint8_t octet) {
  return (octet & 0xc0) != 0x80;
}

inline Value get(Value leaf, Int index, Access access) {
  switch (leaf.layout()) {
  case Layout::Values:
    return readSlot(leaf.as<Value>()[index], leaf.isOwned(), access);
  case Layout::Ints:
    return {tags::shape(Kind::Int), leaf.as<Word>()[index]};
  case Layout::Floats:
    return {tags::shape(Kind::Float), leaf.as<Word>()[index]};
  case Layout::Bools:
    return Value::boolean(leaf.as<std::uint8_t>()[index] != 0);
  case Layout::Octets:
    return {tags::shape(leaf.is(Kind::String) ? Kind::Char : Kind::Int),
            leaf.as<std::uint8_t>()[index]};
  default:
    return charAtOffset(leaf, offsetOfChar(leaf, index));
  }
}

// The first `count` items are for the caller to write. `capacity` is not 0. Not for UTF-8.
[[gnu::always_inline]] inline Value make(Kind kind, Layout layout, Int count, Int capacity) {
  const Contents contents = layout == Layout::Values ? Contents::Pointers : Contents::Data;
  void* items = allocate(static_cast<std::size_t>(capacity * widthOf(layout)), contents);
  const Word tag = tags::shape(kind, layout) | tags::kOwned | tags::kWhole;
  return resized(Value::object(tag, items), count, capacity - count);
}

// An owned leaf over text that is already in memory. It is ASCII if the counts are equal.
inline Value ofText(Kind kind, const void* octets, Int count, Int octetCount) {
  const auto chars = static_cast<Word>(count);
  const Word tag = count == octetCount
                       ? tags::flat(kind, Layout::Octets, chars)
                       : tags::flat(kind, Layout::Utf8, chars, static_cast<Word>(octetCount));
  return Value::object(tag | tags::kOwned, octets);
}

// One item as a leaf on the stack, to be copied from.
class Single {
public:
  Single(Kind kind, Value item);
  Single(const Single&) = delete;
  Single& operator=(const Single&) = delete;

  Value leaf() const { return leaf_; }

private:
  Value leaf_;
  Value storage_;
};

// O(1). Claims no memory outside its range but the room after the leaf's end, so the slices of an
// owned leaf that do not overlap are all owned.
Value slice(Value leaf, Int start, Int end);

// O(1). Clears these items of an owned leaf, unless they are very many, so that its buffer does not
// keep them alive.
inline void forget(Value leaf, Int start, Int end) {
  if (leaf.layout() == Layout::Values && end - start <= limits::kLongSequence) {
    std::fill(leaf.as<Value>() + start, leaf.as<Value>() + end, Value::nil());
  }
}

// The same owned leaf, which had no room at its front, with that much.
inline Value withFront(Value leaf, Int front) {
  const Int noted =
      std::min({front, Int{tags::kMaxFront}, kMaxCount - leaf.flatCount() - leaf.room()});
  return {leaf.tag | static_cast<Word>(std::max<Int>(noted, 0)) << tags::kFrontShift, leaf.payload};
}

// O(1). A slice that takes the place of the whole leaf, and may grow back into it.
Value trim(Value leaf, Int start, Int end);

// Whether every item of the leaf can be stored in this layout.
bool isStorableAs(Layout layout, Value leaf);

// For a few words, a call of `memcpy` would cost more than the copy.
[[gnu::always_inline]] inline void copyPacked(std::byte* to, Value from, Layout layout) {
  constexpr Int kFewWords = 4;
  const Int count = from.flatCount();
  if (widthOf(layout) != sizeof(Word) || count == 0 || count > kFewWords) {
    std::copy_n(from.as<std::byte>(), count * widthOf(layout), to);
    return;
  }
  // Some are copied twice, so that no branch depends on the count.
  for (const Int index : {Int{0}, (count - 1) / 2, count / 2, count - 1}) {
    reinterpret_cast<Word*>(to)[index] = from.as<Word>()[index];
  }
}

// Writes all of `from`, which is storable there, into `to` at `index`.
void copyInto(Value to, Int index, Value from);

// In the same layout, which is not UTF-8. The leaf is not empty.
inline Value copy(Value leaf) {
  const Value result = make(leaf.kind(), leaf.layout(), leaf.flatCount(), leaf.flatCount());
  copyInto(result, 0, leaf);
  return result;
}

// One new leaf with the items of all these flat or tree pieces; there is at least one item.
Value gather(Kind kind, std::initializer_list<Value> pieces);

} // namespace pavo::leaf
