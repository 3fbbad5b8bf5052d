// Sets and maps. Searches for a neighbour or a range turn keys into positions first.
#include "runtime/collections/sorted.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"

namespace pavo::builtins {
namespace {

Value entryAt(Value map, Int position) {
  return makePair({sorted::keyAt(map, position), sorted::valueAt(map, position)});
}

template <Value (*At)(Value, Int)>
Fallible least(Value collection) {
  return countOf(collection) > 0 ? Fallible(At(collection, 0)) : kEmpty;
}

template <Value (*At)(Value, Int)>
Fallible greatest(Value collection) {
  return countOf(collection) > 0 ? Fallible(At(collection, countOf(collection) - 1)) : kEmpty;
}

// The number of keys that are not above `key`.
Int rankAfter(Value collection, Value key) {
  return sorted::rank(collection, key) + (sorted::contains(collection, key) ? 1 : 0);
}

template <Int (*Rank)(Value, Value), Int Offset>
Fallible nearest(Value collection, Value key) {
  const Int position = Rank(collection, key) + Offset;
  if (position < 0 || position >= countOf(collection)) {
    return missing(key);
  }
  return sorted::keyAt(collection, position);
}

Value splitAtKey(Value collection, Value key) {
  return makePair(sorted::split(collection, sorted::rank(collection, key)));
}

Value sliceByKeys(Value collection, Value from, Value to) {
  const Int start = sorted::rank(collection, from);
  return sorted::slice(collection, start, std::max(start, sorted::rank(collection, to)));
}

} // namespace

#define PAVO_DEFINE_SORTED(Id)                                                                     \
  PAVO_DEFINE(Id##Count, countOf);                                                                 \
  PAVO_DEFINE(Id##Contains, sorted::contains);                                                     \
  PAVO_DEFINE(Id##Remove, sorted::remove);                                                         \
  PAVO_DEFINE(Id##FindLess, nearest<sorted::rank, -1>);                                            \
  PAVO_DEFINE(Id##FindLessOrEqual, nearest<rankAfter, -1>);                                        \
  PAVO_DEFINE(Id##FindGreater, nearest<rankAfter, 0>);                                             \
  PAVO_DEFINE(Id##FindGreaterOrEqual, nearest<sorted::rank, 0>);                                   \
  PAVO_DEFINE(Id##Split, splitAtKey);                                                              \
  PAVO_DEFINE(Id##Slice, sliceByKeys);                                                             \
  PAVO_DEFINE(Id##Union, sorted::unite);                                                           \
  PAVO_DEFINE(Id##Intersection, sorted::intersect);                                                \
  PAVO_DEFINE(Id##Difference, sorted::subtract);                                                   \
  PAVO_DEFINE(Id##SymmetricDifference, sorted::symmetricDifference)

PAVO_DEFINE_SORTED(Set);
PAVO_DEFINE(SetInsert, [](Value set, Value element) { return sorted::insert(set, element); });
PAVO_DEFINE(SetMin, least<sorted::keyAt>);
PAVO_DEFINE(SetMax, greatest<sorted::keyAt>);

PAVO_DEFINE_SORTED(Map);
PAVO_DEFINE(MapGet, [](Value map, Value key) {
  const std::optional<Value> value = sorted::find(map, key);
  return value ? Fallible(*value) : missing(key);
});
PAVO_DEFINE(MapInsert, sorted::insert);
PAVO_DEFINE(MapMin, least<sorted::valueAt>);
PAVO_DEFINE(MapMinKey, least<sorted::keyAt>);
PAVO_DEFINE(MapMinEntry, least<entryAt>);
PAVO_DEFINE(MapMax, greatest<sorted::valueAt>);
PAVO_DEFINE(MapMaxKey, greatest<sorted::keyAt>);
PAVO_DEFINE(MapMaxEntry, greatest<entryAt>);

} // namespace pavo::builtins
