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
    // For pairs, the commonest, the loop is unrolled.
    const Word word = value.flatCount() == 2
                          ? abbreviation::ofInts(value.as<Int>(), 2)
                          : abbreviation::ofInts(value.as<Int>(), value.flatCount());
    if (word != 0) {
      return {value, word, kAbbreviated};
    }
  }
  const auto [word, isExpandable] = abbreviation::of(value);
  const bool isKeyword = value.tag == tags::shape(Kind::Keyword);
  return {value, word, isExpandable ? kAbbreviated : isKeyword ? Layout::Keywords : Layout::Values};
}

// `withKey` calls `Operation::run(collection, key, arguments...)`. Ints and abbreviated keys each
// get their own copy of it, in which the key is one word and every question about its kind is
// settled.
template <class Operation, class... Arguments>
[[gnu::noinline, gnu::flatten]] auto withInt(Value collection, Int key, Arguments... arguments) {
  return Operation::run(collection, Key::ofInt(key), arguments...);
}

template <class Operation, class... Arguments>
[[gnu::noinline, gnu::flatten]] auto withAbbreviated(Value collection, Word key,
                                                     Arguments... arguments) {
  return Operation::run(collection, Key::ofAbbreviation(key), arguments...);
}

template <class Operation, class... Arguments>
[[gnu::noinline, gnu::flatten]] auto withAnyKey(Value collection, Key key, Arguments... arguments) {
  return Operation::run(collection, key, arguments...);
}

template <class Operation, class... Arguments>
[[gnu::always_inline]] inline auto withKey(Value collection, Value value, Arguments... arguments) {
  const Key key = Key::of(value);
  return key.layout == Layout::Ints ? withInt<Operation>(collection, value.asInt(), arguments...)
         : key.layout == kAbbreviated
             ? withAbbreviated<Operation>(collection, key.abbreviation, arguments...)
             : withAnyKey<Operation>(collection, key, arguments...);
}

} // namespace pavo::sorted
