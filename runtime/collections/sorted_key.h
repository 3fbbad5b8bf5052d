// A key of a set or map, with what every step of a search or an edit needs to know about it.
#pragma once

#include "runtime/collections/abbreviation.h"
#include "runtime/collections/order.h"

namespace pavo::sorted {

// The layout of a leaf that holds only the abbreviations of its keys, all of which are expandable.
// No other set or map has it.
inline constexpr Layout kAbbreviated = Layout::Bools;

struct Key {
  Value value; // may be nil if the layout is `kAbbreviated`
  Word abbreviation;
  Layout layout; // the tightest that a leaf with this key can have

  static Key ofInt(Int n) { return {Value::integer(n), abbreviation::ofInt(n), Layout::Ints}; }
  static Key ofAbbreviation(Word expandable) { return {Value::nil(), expandable, kAbbreviated}; }
  [[gnu::always_inline]] static Key of(Value value);

  Value toValue() const {
    return layout == kAbbreviated && value.is(Kind::Nil) ? abbreviation::expand(abbreviation)
                                                         : value;
  }

  // What stands for it in a leaf of its own layout, unless that is Values.
  Word packed() const { return layout == kAbbreviated ? abbreviation : value.payload; }

  bool isExact() const { return abbreviation::isExact(abbreviation); }

  // As `compare`.
  int order(const Key& other) const {
    return abbreviation != other.abbreviation || isExact()
               ? threeWay(abbreviation, other.abbreviation)
               : compare(value, other.value);
  }
};

inline Key Key::of(Value value) {
  if (value.tag == tags::shape(Kind::Int)) { // with an origin, it cannot be packed
    return ofInt(value.asInt());
  }
  const Word shape = value.tag & tags::kShapeMask;
  if (shape == tags::shape(Kind::String, Layout::Octets)) {
    const Word word =
        abbreviation::ofOctets(Kind::String, FlatText(value).prefix(), value.flatCount());
    return {value, word, abbreviation::isExact(word) ? kAbbreviated : Layout::Values};
  }
  if (shape == tags::shape(Kind::Array, Layout::Ints) &&
      value.flatCount() <= abbreviation::kMostItems) {
    if (const Word word = abbreviation::ofInts(value.as<Int>(), value.flatCount()); word != 0) {
      return {value, word, kAbbreviated};
    }
  }
  const auto [word, isExpandable] = abbreviation::of(value);
  const bool isKeyword = value.tag == tags::shape(Kind::Keyword);
  return {value, word, isExpandable ? kAbbreviated : isKeyword ? Layout::Keywords : Layout::Values};
}

} // namespace pavo::sorted
