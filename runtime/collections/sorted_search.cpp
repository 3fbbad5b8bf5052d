#include "runtime/collections/sorted_search.h"

namespace pavo::sorted {
namespace {

[[gnu::always_inline]] inline int compareKeys(Value stored, Value key) {
  if (stored.is(Kind::String) && key.is(Kind::String) && !stored.isTree() && !key.isTree()) {
    return FlatText(stored).compare(FlatText(key));
  }
  return compare(stored, key);
}

// A binary search from `low` up to `high`. `orderAt` compares the key there with the one sought.
template <class Order>
Place bisect(Int low, Int high, Order orderAt) {
  while (low < high) {
    const Int middle = (low + high) >> 1;
    const int order = orderAt(middle);
    if (order == 0) {
      return {middle, true};
    }
    low = order < 0 ? middle + 1 : low;
    high = order < 0 ? high : middle;
  }
  return {low, false};
}

// Of flat ASCII that is too long for its abbreviation: the next eight octets, padded with zeros.
[[gnu::always_inline]] inline Word wordAfterAbbreviation(Value text) {
  const Int start = std::min(abbreviation::kMostOctets, text.flatCount() - 8);
  return FlatText::wordFrom(text.as<std::uint8_t>() + start)
         << 8 * (abbreviation::kMostOctets - start);
}

// Names and paths often share their start. Their next words mostly tell them apart, and then no
// branch depends on a key.
Place placeAmongTiedStrings(const Value* keys, Int low, Int high, Value key) {
  const Word sought = wordAfterAbbreviation(key);
  Int left = high - low;
  while (left > 0) {
    const Int half = left >> 1;
    const Value stored = keys[low + half];
    const Word word = stored.isFlatAscii() ? wordAfterAbbreviation(stored) : sought;
    bool isBelow = word < sought;
    if (word == sought) {
      const int order = compareKeys(stored, key);
      if (order == 0) {
        return {low + half, true};
      }
      isBelow = order < 0;
    }
    const Int mask = -Int{isBelow};
    low += (half + 1) & mask;
    left = (left + mask) >> 1;
  }
  return {low, false};
}

Place placeAmongTies(const Value* keys, Int low, Int high, Value key) {
  for (Int i = low; i < high; ++i) {
    __builtin_prefetch(keys[i].as<void>()); // harmless where it is no address
  }
  if (key.isFlatAscii()) {
    return placeAmongTiedStrings(keys, low, high, key);
  }
  return bisect(low, high, [&](Int i) { return compareKeys(keys[i], key); });
}

Place placeAmongNames(Value leaf, Value keyword) {
  if (const Int index = indexOfName(leaf, keyword); index < leaf.flatCount()) {
    return {index, true};
  }
  return bisect(0, leaf.flatCount(),
                [&](Int i) { return compareNames(namesIn(leaf)[i], keyword.as<const Name>()); });
}

} // namespace

[[gnu::flatten]] Place placeInAnyLeaf(Value leaf, Key key) {
  const Int count = leaf.flatCount();
  if (leaf.layout() == Layout::Values && count > 0) {
    const Word* words = wordsOf(leaf);
    const Place last = placeAmong(words, count, key.abbreviation);
    if (!last.found || key.isExact()) {
      return last;
    }
    if (last.index == 0 || words[last.index - 1] != key.abbreviation) { // the usual case
      const int order = compareKeys(leaf.as<Value>()[last.index], key.value);
      return {last.index + (order < 0 ? 1 : 0), order == 0};
    }
    const Int first = countBelow(words, last.index + 1, key.abbreviation);
    return placeAmongTies(leaf.as<Value>(), first, last.index + 1, key.value);
  }
  if (hasNames(leaf) && key.value.is(Kind::Keyword)) {
    return placeAmongNames(leaf, key.value);
  }
  return bisect(0, count, [&](Int i) { return orderInAnyLeaf(leaf, i, key); });
}

[[gnu::flatten]] int orderInAnyLeaf(Value leaf, Int index, Key key) {
  const Word stored = abbreviationIn(leaf, index);
  return stored != key.abbreviation || key.isExact() ? threeWay(stored, key.abbreviation)
                                                     : compareKeys(keyIn(leaf, index), key.value);
}

[[gnu::flatten]] Word slotAmongTies(Branch& branch, Word last, Key key) {
  const auto end = static_cast<Int>(last) + 1;
  const Int first = countBelow(branch.abbreviations(), end, key.abbreviation);
  const Place place = placeAmongTies(branch.leastKeys(), first, end, key.value);
  return static_cast<Word>(place.found ? place.index : std::max<Int>(place.index - 1, 0));
}

} // namespace pavo::sorted
