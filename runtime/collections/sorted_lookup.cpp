// Looks a key up: in the tree's index if it has one, and otherwise by a search.
#include "runtime/collections/sorted.h"
#include "runtime/collections/sorted_shortcuts.h"

namespace pavo::sorted {
namespace {

bool containsInt(Value leaf, Int key) {
  const Int* keys = leaf.as<Int>();
  const Int count = leaf.flatCount();
  // The caller branches on the answer, so it matters how soon that comes: these loads overlap.
  constexpr Int kMostScanned = 12;
  if (count <= kMostScanned) {
    bool found = false;
    for (Int i = 0; i < count; ++i) {
      found |= keys[i] == key;
    }
    return found;
  }
  return placeAmongPacked(leaf, key).found;
}

// Tells whether the collection has the key, and if so sets the spot.
[[gnu::always_inline]] inline bool locate(Value collection, const Key& key, Spot& spot) {
  if (collection.isTree() && shortcuts::indexOf(collection) != nullptr) {
    return shortcuts::locateByIndex(collection, key, spot);
  }
  Word slots = 0;
  const Value leaf =
      descend(collection, key, [&](Word slot) { slots = slots << shortcuts::kSlotBits | slot; });
  const Place place = placeIn(leaf, key);
  if (collection.isTree()) {
    shortcuts::noteSearch(collection, slots, place.index);
  }
  spot = {leaf, place.index};
  return place.found;
}

struct Contains {
  static bool run(Value collection, const Key& key) {
    Spot spot = {};
    return locate(collection, key, spot);
  }
};

struct Find {
  static Value run(Value map, const Key& key, Access access) {
    Spot spot = {};
    return locate(map, key, spot)
               ? readSlot(valuesOf(spot.leaf)[spot.index], spot.leaf.isOwned(), access)
               : Value::nil().thrown();
  }
};

} // namespace

[[gnu::flatten]] bool contains(Value collection, Value key) {
  if (collection.layout() == Layout::Ints && key.is(Kind::Int)) {
    return containsInt(collection, key.asInt());
  }
  return withKey<Contains>(collection, key);
}

[[gnu::flatten]] Value findOrThrown(Value map, Value key, Access access) {
  return withKey<Find>(map, key, access);
}

} // namespace pavo::sorted
