// One descent, specialised by a probe that knows the kind of key sought. Ints are searched without
// branches; dearer comparisons branch, so that the processor can load ahead.
#include "runtime/collections/sorted_search.h"

#include "runtime/collections/sorted_leaf.h"
#include "runtime/value/order.h"
#include "runtime/value/quick_order.h"

namespace pavo::sorted {
namespace {

// `order(i)` compares the key at `i` with the one sought.
template <class Order>
Place bisect(Int count, Order order) {
  Int low = 0;
  Int high = count;
  while (low < high) {
    const Int middle = (low + high) / 2;
    const int sign = order(middle);
    if (sign == 0) {
      return {middle, true};
    }
    if (sign < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {low, false};
}

// A search without branches waits for each load in turn, unless they have all been asked for.
void prefetch(const void* start, Int bytes) {
  constexpr Int kCacheLine = 64;
  for (Int offset = 0; offset < bytes; offset += kCacheLine) {
    __builtin_prefetch(static_cast<const std::byte*>(start) + offset);
  }
}

template <class Order>
Word slotFor(Branch* branch, Order order) {
  const Value* bounds = branch->lowerBounds() + 1;
  const Place place =
      bisect(static_cast<Int>(branch->size) - 1, [&](Int i) { return order(bounds[i]); });
  return static_cast<Word>(place.index) + place.found;
}

// `order` compares a stored key with the one sought.
template <class Order>
Place searchWith(Path& path, Order order) {
  while (path.tip().isTree()) {
    path.descend(slotFor(path.tip().as<Branch>(), order));
  }
  const Value leaf = path.tip();
  return bisect(leaf.flatCount(), [&](Int i) { return order(keyIn(leaf, i)); });
}

Place searchInt(Path& path, Int key) {
  const auto order = [key](Value stored) {
    return stored.is(Kind::Int) ? threeWay(stored.asInt(), key)
                                : threeWay(stored.kind(), Kind::Int);
  };
  while (path.tip().isTree()) {
    Branch* branch = path.tip().as<Branch>();
    const Value* bounds = branch->lowerBounds();
    const Int last = static_cast<Int>(branch->size) - 1;
    prefetch(branch->children(), 2 * last * widthOf(Layout::Values));
    if (bounds[0].is(Kind::Int) && bounds[last].is(Kind::Int)) {
      const auto before = [&](Int i) { return bounds[i + 1].asInt() <= key; };
      path.descend(static_cast<Word>(partitionPoint(last, before)));
    } else {
      path.descend(slotFor(branch, order));
    }
  }
  const Value leaf = path.tip();
  if (leaf.layout() != Layout::Ints) {
    return searchWith(path, order);
  }
  const Int* keys = leaf.as<Int>();
  const Int count = leaf.flatCount();
  if (path.depth() > 1) {
    prefetch(keys, count * widthOf(Layout::Ints));
    prefetch(valuesOf(leaf), leaf.is(Kind::Map) ? count * widthOf(Layout::Values) : 0);
  }
  const Int index = partitionPoint(count, [&](Int i) { return keys[i] < key; });
  return {index, index < count && keys[index] == key};
}

Place searchKeyword(Path& path, const Name* key) {
  if (const Value leaf = path.tip(); leaf.layout() == Layout::Keywords) {
    const Name* const* names = leaf.as<const Name*>();
    const Int count = std::min(leaf.flatCount(), limits::kSortedLeaf);
    for (Int i = 0; i < count; ++i) {
      if (names[i] == key) {
        return {i, true};
      }
    }
  }
  return searchWith(path, [key](Value stored) {
    return stored.is(Kind::Keyword) ? compareNames(stored.as<const Name>(), key)
                                    : threeWay(stored.kind(), Kind::Keyword);
  });
}

Place searchFlatString(Path& path, Value key) {
  const FlatText sought(key);
  return searchWith(path, [&](Value stored) {
    return stored.is(Kind::String) && !stored.isTree() ? FlatText(stored).compare(sought)
                                                       : compare(stored, key);
  });
}

} // namespace

Place search(Path& path, Value key) {
  if (key.is(Kind::Int)) {
    return searchInt(path, key.asInt());
  }
  if (key.is(Kind::Keyword)) {
    return searchKeyword(path, key.as<const Name>());
  }
  if (key.is(Kind::String) && !key.isTree()) {
    return searchFlatString(path, key);
  }
  return searchWith(path, [key](Value stored) { return compare(stored, key); });
}

} // namespace pavo::sorted
