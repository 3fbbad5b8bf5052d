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

  bool isExact() const { return layout == kAbbreviated || abbreviation::isExact(abbreviation); }

  // As `compare`.
  int order(const Key& other) const {
    return abbreviation != other.abbreviation || isExact()
               ? threeWay(abbreviation, other.abbreviation)
               : compare(value, other.value);
  }
};

// A *word key* is an int with an exact abbreviation, or an expandable abbreviation. Most keys are
// such. The code for one is a template's copy in which it stays in a register and nothing is
// called.
template <Layout kLayout>
struct WordKey {
  using Packed = std::conditional_t<kLayout == Layout::Ints, Int, Word>;

  Packed packed;

  Word abbreviation() const {
    return kLayout == Layout::Ints ? abbreviation::ofSmallInt(Int(packed)) : Word(packed);
  }

  Key whole() const {
    return kLayout == Layout::Ints ? Key{Value::integer(Int(packed)), abbreviation(), kLayout}
                                   : Key::ofAbbreviation(abbreviation());
  }
};

using IntKey = WordKey<Layout::Ints>;
using ShortKey = WordKey<kAbbreviated>;

// The abbreviation of a short string of ASCII or a pair of small ints. 0 for all other values.
[[gnu::always_inline]] inline Word abbreviateQuickly(Value value) {
  const Word shape = value.tag & tags::kShapeMask;
  const Int count = value.flatCount();
  if (shape == tags::shape(Kind::String, Layout::Octets) && count <= abbreviation::kMostOctets) {
    return abbreviation::ofOctets(Kind::String, FlatText(value).prefix(), count);
  }
  const bool isPair = shape == tags::shape(Kind::Array, Layout::Ints) && count == 2;
  return isPair ? abbreviation::ofInts(value.as<Int>(), 2) : 0;
}

// As `Key::of`, for what is neither an int nor quickly abbreviated.
inline Key keyOfOther(Value value) {
  if ((value.tag & tags::kShapeMask) == tags::shape(Kind::String, Layout::Octets)) {
    const Word prefix = FlatText(value).prefix();
    return {value, abbreviation::ofOctets(Kind::String, prefix, value.flatCount()), Layout::Values};
  }
  if ((value.tag & tags::kShapeMask) == tags::shape(Kind::Array, Layout::Ints) &&
      value.flatCount() <= abbreviation::kMostItems) {
    if (const Word word = abbreviation::ofInts(value.as<Int>(), value.flatCount()); word != 0) {
      return {value, word, kAbbreviated};
    }
  }
  if (value.tag == tags::shape(Kind::Keyword)) {
    return {value, abbreviation::ofName(value), Layout::Keywords};
  }
  const auto [word, isExpandable] = abbreviation::of(value);
  return {value, word, isExpandable ? kAbbreviated : Layout::Values};
}

inline Key Key::of(Value value) {
  if (value.tag == tags::shape(Kind::Int)) { // with an origin, it cannot be packed
    return ofInt(value.asInt());
  }
  const Word word = abbreviateQuickly(value);
  return word != 0 ? Key{value, word, kAbbreviated} : keyOfOther(value);
}

// Out of line, so that an int need not save the registers that this takes.
template <class Operation, class... Arguments>
[[gnu::noinline]] auto withOtherKey(Value collection, Value key, Arguments... arguments) {
  const Word word = abbreviateQuickly(key);
  return word != 0 ? Operation::withWord(collection, ShortKey{word}, arguments...)
                   : Operation::withValue(collection, key, arguments...);
}

// Calls `Operation::withWord` for a word key that is quick to recognise, and else
// `Operation::withValue`. Each takes the collection, the key and the arguments.
template <class Operation, class... Arguments>
[[gnu::always_inline]] inline auto withKey(Value collection, Value key, Arguments... arguments) {
  return key.tag == tags::shape(Kind::Int) && abbreviation::isSmallInt(key.asInt())
             ? Operation::withWord(collection, IntKey{key.asInt()}, arguments...)
             : withOtherKey<Operation>(collection, key, arguments...);
}

} // namespace pavo::sorted
