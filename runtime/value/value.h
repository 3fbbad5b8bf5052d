// A value is two words, a tag and a payload, so that it travels in registers and numbers are
// never boxed. The tag has room to spare, and each use of that room saves a load or an allocation:
//
//   bits      0-4   5-7     8      9       10     11-15  16-31  32-63
//   flat      kind  layout  owned  thrown  whole  front  room   count    payload: the first item
//   tree      kind  Tree    owned  thrown  -      -      -      origin   payload: a Branch
//   identity  kind  -       -      thrown  serial . . . . . . . . . .    payload: the object
//   valued    kind  layout  owned  thrown  -      -      type   count    payload: see identity.h
//   other     kind  -       -      thrown  -      -      -      origin   payload: the datum
//
// A flat collection is a slice: it has no header, so a pair is one 32-byte object, a bounds check
// touches no memory, and a slice of a slice is free. Functions, cells and plain opaques carry their
// serial number in the tag, so a function that captures nothing needs no allocation. "Valued" is an
// opaque of a value type.
//
// The owned bit says that this is the only reference to the collection, which may then be updated
// in place. Array items, map values and a branch's children keep the bit in their slots; it counts
// only if every bit on the path from the variable to the slot is set. See docs/optimiser.md.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace pavo {

using Word = std::uint64_t;
using Int = std::int64_t;

// In the language's order. The two bools are kinds, which makes truthiness one comparison.
enum class Kind : std::uint8_t {
  Nil,
  False,
  True,
  Int,
  Float,
  Keyword,    // payload: an interned Name
  Identifier, // payload: an interned Name
  Symbol,     // payload: its serial number
  Char,
  String,
  Bytes,
  Array,
  Application,
  Set,
  Map,
  Function,
  Cell,
  Opaque,
  ValueOpaque,
  TailCall, // not a value: a native function's request that its caller make a call
};

// How a collection stores its items or, for a map, its keys. A flat map's values follow its
// `count + room` keys in the same allocation, as whole Values.
enum class Layout : std::uint8_t {
  Values,
  Ints,
  Floats,
  Bools,    // one byte each, 0 or 1
  Octets,   // bytes, or a string of ASCII
  Utf8,     // a short string; `room` holds its length in bytes
  Keywords, // pointers to Names; sets and maps only
  Tree,
};

// Where the compiler found a form: an index into its table of origins, or 0. Nothing in the
// language can observe it.
using OriginId = std::uint32_t;

namespace tags {
inline constexpr Word kKindMask = 0x1f;
inline constexpr int kLayoutShift = 5;
inline constexpr Word kShapeMask = 0xff; // kind and layout
inline constexpr Word kOwned = Word{1} << 8;
inline constexpr Word kThrown = Word{1} << 9;
// With kOwned: the rest of the allocation, before and after the slice, is free to grow into.
inline constexpr Word kWhole = Word{1} << 10;
inline constexpr int kSerialShift = 10;
// With kOwned, in a sequence: at least this many items fit before the first.
inline constexpr int kFrontShift = 11;
inline constexpr Word kMaxFront = 0x1f;
// With kOwned: at least this many items fit after the last.
inline constexpr int kRoomShift = 16;
inline constexpr Word kMaxRoom = 0xffff;
inline constexpr int kCountShift = 32;
inline constexpr Word kMaxFlatCount = 0x7fffffff;

constexpr Word shape(Kind kind, Layout layout = Layout::Values) {
  return static_cast<Word>(kind) | static_cast<Word>(layout) << kLayoutShift;
}

constexpr Word flat(Kind kind, Layout layout, Word count, Word room = 0) {
  return shape(kind, layout) | room << kRoomShift | count << kCountShift;
}
} // namespace tags

// The text of a keyword or an identifier. Equal names are one object.
struct Name;

struct Value {
  Word tag = 0;
  Word payload = 0;

  static constexpr Value nil() { return {}; }
  static constexpr Value boolean(bool b) { return {tags::shape(b ? Kind::True : Kind::False), 0}; }
  static constexpr Value integer(Int n) { return {tags::shape(Kind::Int), static_cast<Word>(n)}; }
  static constexpr Value character(char32_t c) { return {tags::shape(Kind::Char), c}; }
  static constexpr Value empty(Kind kind) {
    const bool octets = kind == Kind::String || kind == Kind::Bytes;
    return {tags::shape(kind, octets ? Layout::Octets : Layout::Values), 0};
  }
  // `x` must be finite. The addition turns a negative zero into zero.
  static constexpr Value real(double x) {
    return {tags::shape(Kind::Float), std::bit_cast<Word>(x + 0.0)};
  }
  static Value object(Word tag, const void* pointer) {
    return {tag, reinterpret_cast<Word>(pointer)};
  }

  constexpr Kind kind() const { return static_cast<Kind>(tag & tags::kKindMask); }
  constexpr bool is(Kind k) const { return kind() == k; }
  constexpr bool isTruthy() const { return kind() > Kind::False; }
  constexpr bool isSequence() const {
    return kind() >= Kind::String && kind() <= Kind::Application;
  }
  constexpr bool isCollection() const { return kind() >= Kind::String && kind() <= Kind::Map; }

  constexpr Int asInt() const { return static_cast<Int>(payload); }
  constexpr double asFloat() const { return std::bit_cast<double>(payload); }
  constexpr char32_t asChar() const { return static_cast<char32_t>(payload); }
  template <class T>
  T* as() const {
    return reinterpret_cast<T*>(payload);
  }
  constexpr Word serial() const { return tag >> tags::kSerialShift; }

  constexpr Layout layout() const {
    return static_cast<Layout>((tag & tags::kShapeMask) >> tags::kLayoutShift);
  }
  constexpr bool isTree() const { return layout() == Layout::Tree; }
  constexpr bool hasShape(Kind k, Layout layout) const {
    return (tag & tags::kShapeMask) == tags::shape(k, layout);
  }
  constexpr bool isFlatAscii() const { return hasShape(Kind::String, Layout::Octets); }
  constexpr Int flatCount() const { return static_cast<Int>(tag >> tags::kCountShift); }
  constexpr Int frontRoom() const {
    return static_cast<Int>(tag >> tags::kFrontShift & tags::kMaxFront);
  }
  constexpr Int room() const { return static_cast<Int>(tag >> tags::kRoomShift & tags::kMaxRoom); }

  constexpr bool isOwned() const { return (tag & tags::kOwned) != 0; }
  constexpr Value shared() const { return {tag & ~tags::kOwned, payload}; }

  // A throw is an ordinary return of the thrown value, with one more bit.
  constexpr bool isThrown() const { return (tag & tags::kThrown) != 0; }
  constexpr Value thrown() const { return {tag | tags::kThrown, payload}; }
  constexpr Value caught() const { return {tag & ~tags::kThrown, payload}; }
};

} // namespace pavo
