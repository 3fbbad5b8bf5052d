// Arrays, applications, strings and bytes share these functions, and differ only in their
// signatures. Each makes all its checks before it hands over a sequence that may be updated in
// place.
#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/sequence_sort.h"

namespace pavo::builtins {
namespace {

bool isIndex(Value sequence, Int index) {
  return index >= 0 && index < countOf(sequence);
}

// Before an item, or at the end.
bool isPosition(Value sequence, Int index) {
  return index >= 0 && index <= countOf(sequence);
}

Fallible get(Value sequence, Int index) {
  return isIndex(sequence, index) ? Fallible(seq::get(sequence, index)) : missing(index);
}

template <class Item>
Fallible insert(Value sequence, Int index, Item item) {
  if (!isPosition(sequence, index)) {
    return missing(index);
  }
  return hasRoom(sequence, 1) ? seq::insert(sequence, index, toValue(item))
                              : errors::collectionFull();
}

template <class Item>
Fallible update(Value sequence, Int index, Item item) {
  if (!isIndex(sequence, index)) {
    return missing(index);
  }
  return seq::update(sequence, index, toValue(item));
}

Fallible remove(Value sequence, Int index) {
  return isIndex(sequence, index) ? Fallible(seq::remove(sequence, index)) : missing(index);
}

Fallible slice(Value sequence, Int start, Int end) {
  if (!isPosition(sequence, start)) {
    return missing(start);
  }
  if (!isPosition(sequence, end) || end < start) {
    return missing(end);
  }
  return seq::slice(sequence, start, end);
}

Fallible split(Value sequence, Int index) {
  if (!isPosition(sequence, index)) {
    return missing(index);
  }
  return makePair(seq::split(sequence, index));
}

Fallible splice(Value sequence, Int index, Value items) {
  if (!isPosition(sequence, index)) {
    return missing(index);
  }
  if (!hasRoom(sequence, countOf(items))) {
    return errors::collectionFull();
  }
  return seq::splice(sequence, index, items);
}

Value concat(Value left, Value right) {
  return hasRoom(left, countOf(right)) ? seq::concat(left, right) : errors::collectionFull();
}

template <Value (*Push)(Value, Value), class Item>
Value push(Value sequence, Item item) {
  return hasRoom(sequence, 1) ? Push(sequence, toValue(item)) : errors::collectionFull();
}

Value pushSized(Value array, Value item, Int total) {
  return hasRoom(array, 1) ? seq::pushSized(array, item, total) : errors::collectionFull();
}

Fallible sortBy(Value array, Value keys, bool descends) {
  if (countOf(keys) < countOf(array)) {
    return missing(countOf(keys));
  }
  return countOf(array) <= leaf::kMaxCount ? seq::sortBy(array, keys, descends)
                                           : errors::collectionFull();
}

template <Value (*Pop)(Value)>
Fallible pop(Value sequence) {
  return countOf(sequence) > 0 ? Fallible(Pop(sequence)) : kEmpty;
}

} // namespace

#define PAVO_DEFINE_SEQUENCE(Id, Item)                                                             \
  PAVO_DEFINE(Id##Count, countOf);                                                                 \
  PAVO_DEFINE(Id##Get, get);                                                                       \
  PAVO_DEFINE(Id##Insert, insert<Item>);                                                           \
  PAVO_DEFINE(Id##Remove, remove);                                                                 \
  PAVO_DEFINE(Id##Update, update<Item>);                                                           \
  PAVO_DEFINE(Id##Slice, slice);                                                                   \
  PAVO_DEFINE(Id##Split, split);                                                                   \
  PAVO_DEFINE(Id##Splice, splice);                                                                 \
  PAVO_DEFINE(Id##Concat, concat);                                                                 \
  PAVO_DEFINE(Id##Push, push<seq::pushBack, Item>);                                                \
  PAVO_DEFINE(Id##PushFront, push<seq::pushFront, Item>);                                          \
  PAVO_DEFINE(Id##Pop, pop<seq::popBack>);                                                         \
  PAVO_DEFINE(Id##PopFront, pop<seq::popFront>)

PAVO_DEFINE_SEQUENCE(Arr, Value);
PAVO_DEFINE_SEQUENCE(App, Value);
PAVO_DEFINE_SEQUENCE(Str, char32_t);
PAVO_DEFINE_SEQUENCE(Bytes, Int);

PAVO_DEFINE(ArrRepeat, [](Int n, Value item) { return seq::repeat(n, item.shared()); });
PAVO_DEFINE(ArrPushSized, pushSized);
PAVO_DEFINE(ArrZip, seq::zip);
PAVO_DEFINE(ArrSortBy, sortBy);
PAVO_DEFINE(ArrToApp, [](Value array) { return seq::withKind(array, Kind::Application); });
PAVO_DEFINE(AppToArr, [](Value application) { return seq::withKind(application, Kind::Array); });

} // namespace pavo::builtins
