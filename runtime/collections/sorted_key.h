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
  static Key ofKeyword(Value keyword) {
    return {keyword, abbreviation::ofName(keyword), Layout::Keywords};
  }
  [[gnu::always_inline]] static Key of(Value value);

  Value toValue() const {
    return layout == kAbbreviated && value.is(Kind::Nil) ? abbreviation::expand(abbreviation)
                                                         : value;
  }

  // What stands for it in a leaf of its own layout, unless that is Values.
  Word packed() const { return layout == kAbbreviated ? abbreviation : value.payload; }

  bool isExact() const { return layout == kAbbreviated || abbreviation::isExact(abbreviation); }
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

inline bool isPairOfInts(Value value) {
  return value.hasShape(Kind::Array, Layout::Ints) && value.flatCount() == 2;
}

inline bool isShortAscii(Value value) {
  return value.isFlatAscii() && value.flatCount() <= abbreviation::kMostOctets;
}

[[gnu::always_inline]] inline Word abbreviateAscii(Value text) {
  return abbreviation::ofOctets(Kind::String, FlatText(text).prefix(), text.flatCount());
}

// As `Key::of`, for what is neither an int nor flat ASCII.
inline Key keyOfOther(Value value) {
  if (value.hasShape(Kind::Array, Layout::Ints) && value.flatCount() <= abbreviation::kMostItems) {
    if (const Word word = abbreviation::ofInts(value.as<Int>(), value.flatCount()); word != 0) {
      return {value, word, kAbbreviated};
    }
  }
  if (value.tag == tags::shape(Kind::Keyword)) {
    return Key::ofKeyword(value);
  }
  const auto [word, isExpandable] = abbreviation::of(value);
  return {value, word, isExpandable ? kAbbreviated : Layout::Values};
}

inline Key Key::of(Value value) {
  if (value.tag == tags::shape(Kind::Int)) { // with an origin, it cannot be packed
    return ofInt(value.asInt());
  }
  if (value.isFlatAscii()) {
    return {value, abbreviateAscii(value), isShortAscii(value) ? kAbbreviated : Layout::Values};
  }
  return keyOfOther(value);
}

// Whether it is plain that the abbreviation is not exact, without making it.
[[gnu::always_inline]] inline bool isPlainlyInexact(Value value) {
  if (value.hasShape(Kind::Array, Layout::Values)) {
    const auto isForeign = [](Value item) { return !item.is(Kind::Int) && !item.is(Kind::Array); };
    const Int count = value.flatCount();
    return count > abbreviation::kMostItems ||
           (count > 0 &&
            (isForeign(value.as<Value>()[0]) || isForeign(value.as<Value>()[count - 1])));
  }
  if (value.hasShape(Kind::Array, Layout::Ints)) {
    return value.flatCount() > abbreviation::kMostItems;
  }
  return value.isFlatAscii() ? !isShortAscii(value)
                             : value.kind() >= Kind::Application || value.is(Kind::Float);
}

// Calls `Operation::withWord` if the key turns out to be a word key, and else `withWhole`.
template <class Operation, class... Arguments>
[[gnu::always_inline]] inline auto withAbbreviated(Value collection, Value value,
                                                   Arguments... arguments) {
  const Key key = Key::of(value);
  return key.layout == kAbbreviated
             ? Operation::withWord(collection, ShortKey{key.abbreviation}, arguments...)
             : Operation::withWhole(collection, key, arguments...);
}

// These two are out of line, so that no kind of key saves the registers that another takes.
template <class Operation, class... Arguments>
[[gnu::noinline]] auto withPair(Value collection, Value key, Arguments... arguments) {
  const Word word = abbreviation::ofNearPair(key.as<Int>()[0], key.as<Int>()[1]);
  return word != 0 ? Operation::withWord(collection, ShortKey{word}, arguments...)
                   : Operation::withValue(collection, key, arguments...);
}

template <class Operation, class... Arguments>
[[gnu::noinline]] auto withShortAscii(Value collection, Value key, Arguments... arguments) {
  return Operation::withWord(collection, ShortKey{abbreviateAscii(key)}, arguments...);
}

// Calls `Operation::withWord` for a word key that is quick to recognise, and else
// `Operation::withValue`. Each takes the collection, the key and the arguments.
template <class Operation, class... Arguments>
[[gnu::always_inline]] inline auto withKey(Value collection, Value key, Arguments... arguments) {
  if (key.tag == tags::shape(Kind::Int) && abbreviation::isSmallInt(key.asInt())) {
    return Operation::withWord(collection, IntKey{key.asInt()}, arguments...);
  }
  if (key.tag == tags::shape(Kind::Char)) {
    return Operation::withWord(collection, ShortKey{abbreviation::ofNumbered(key)}, arguments...);
  }
  return isPairOfInts(key)   ? withPair<Operation>(collection, key, arguments...)
         : isShortAscii(key) ? withShortAscii<Operation>(collection, key, arguments...)
                             : Operation::withValue(collection, key, arguments...);
}

} // namespace pavo::sorted
