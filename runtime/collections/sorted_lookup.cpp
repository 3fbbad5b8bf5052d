// Looks a key up: in the tree's index if it has one, and otherwise by a search. A word key takes a
// way that calls nothing, and falls back on the general one wherever that would not do.
#include "runtime/collections/sorted.h"
#include "runtime/collections/sorted_shortcuts.h"

namespace pavo::sorted {
namespace {

using shortcuts::Bookmark;

// Gives the leaf, and takes down the way there.
template <class AnyKey>
[[gnu::always_inline]] inline Value leafFor(Value collection, const AnyKey& key, Bookmark& way) {
  return descend(collection, key, [&](Branch&, Word slot) { way = way.withSlot(slot); });
}

bool isAllTied(Value leaf, const Key& key) {
  return leaf.layout() == Layout::Values && leaf.flatCount() > 0 &&
         wordsOf(leaf)[0] == key.abbreviation &&
         wordsOf(leaf)[leaf.flatCount() - 1] == key.abbreviation;
}

// Tells whether the collection has the key, and if so sets the spot.
[[gnu::always_inline]] inline bool locate(Value collection, const Key& key, Spot& spot) {
  if (collection.isTree() && shortcuts::indexOf(collection) != nullptr) {
    return shortcuts::locateByIndex(collection, key, spot);
  }
  Bookmark way;
  const Value leaf = leafFor(collection, key, way);
  const Place place = placeIn(leaf, key);
  Notes* notes = collection.isTree() ? &shortcuts::notesOf(collection) : nullptr;
  if (notes != nullptr && !notes->has(Notes::Shortcut::ReadOnly)) {
    notes->setBookmark(way.withPlace(place.index).bits);
    notes->credits += isAllTied(leaf, key) ? limits::kSearchesPerTie : 0;
    shortcuts::earnCredit(collection);
  }
  spot = {leaf, place.index};
  return place.found;
}

template <Layout kLayout>
[[gnu::always_inline]] inline bool isPackedAt(Spot spot, WordKey<kLayout> key) {
  return spot.leaf.layout() == kLayout && Word(spot.index) < Word(spot.leaf.flatCount()) &&
         spot.leaf.as<decltype(key.packed)>()[spot.index] == key.packed;
}

// A `Reader` makes the result, of whether the key was found and where, and perhaps of the
// layout there.
template <class Reader>
struct LookUp {
  using Result = decltype(Reader{}(false, Spot{}));

  template <Layout kLayout>
  [[gnu::always_inline]] static Result withWord(Value collection, WordKey<kLayout> key,
                                                Reader read) {
    if (!collection.isTree()) {
      return inLeaf(collection, key, read);
    }
    const Notes& notes = shortcuts::notesOf(collection);
    return notes.has(Notes::Shortcut::Index) ? byHint(collection, key, read)
           : notes.hasWarmBookmark()         ? byBookmark(collection, key, read)
                                             : inTree(collection, key, read);
  }

  [[gnu::noinline, gnu::flatten]] static Result withValue(Value collection, Value value,
                                                          Reader read) {
    if (value.is(Kind::Keyword) && hasNames(collection)) {
      const Int index = indexOfName(collection, value);
      return read(index < collection.flatCount(), {collection, index});
    }
    Spot spot = {};
    const Index::Answer answer = shortcuts::findByContent(collection, value, spot);
    return answer != Index::Answer::Unknown ? read(answer == Index::Answer::Found, spot)
                                            : withAbbreviated<LookUp>(collection, value, read);
  }

  [[gnu::noinline, gnu::flatten]] static Result withWhole(Value collection, const Key& key,
                                                          Reader read) {
    Spot spot = {};
    const bool found = locate(collection, key, spot);
    return read(found, spot);
  }

private:
  template <Layout kLayout>
  [[gnu::noinline]] static Result fallBack(Value collection, WordKey<kLayout> key, Reader read) {
    return withWhole(collection, key.whole(), read);
  }

  template <Layout kLayout>
  [[gnu::noinline, gnu::flatten]] static Result inLeaf(Value leaf, WordKey<kLayout> key,
                                                       Reader read) {
    const auto* column = columnFor(leaf, key);
    if (column == nullptr) {
      return leaf.flatCount() == 0 ? read(false, {}) : fallBack(leaf, key, read);
    }
    const auto* floor = floorAmong(column, leaf.flatCount(), key.packed);
    return read(*floor == key.packed, {leaf, floor - column});
  }

  template <Layout kLayout>
  [[gnu::noinline, gnu::flatten]] static Result inTree(Value tree, WordKey<kLayout> key,
                                                       Reader read) {
    Bookmark way;
    const Value leaf = leafFor(tree, key, way);
    const auto* column = columnFor(leaf, key);
    if (column == nullptr || shortcuts::isIndexDue(tree)) [[unlikely]] {
      return fallBack(tree, key, read);
    }
    const auto* floor = floorAmong(column, leaf.flatCount(), key.packed);
    shortcuts::noteSearch(tree, way.withPlace(floor - column + (*floor < key.packed)));
    return read(*floor == key.packed, {leaf, floor - column});
  }

  template <Layout kLayout>
  [[gnu::noinline, gnu::flatten]] static Result inIndex(Value tree, WordKey<kLayout> key,
                                                        Reader read) {
    Spot spot = {};
    const Index::Answer answer = shortcuts::askIndex(tree, key, hashOf(key), spot);
    return answer == Index::Answer::Unknown ? fallBack(tree, key, read)
                                            : read(answer == Index::Answer::Found, spot);
  }

  // These two look at three rows of a packed leaf at most, and leave all else to the ways above.
  template <Layout kLayout>
  [[gnu::noinline, gnu::flatten]] static Result byBookmark(Value tree, WordKey<kLayout> key,
                                                           Reader read) {
    Notes& notes = shortcuts::notesOf(tree);
    const Bookmark bookmark{notes.bookmark()};
    const Value leaf = descend(tree, bookmark, [](Branch&, Word) {}, false);
    const Int start = std::min(std::max<Int>(bookmark.place() - 1, 0), leaf.flatCount() - 3);
    if (leaf.layout() != kLayout || start < 0) {
      return inTree(tree, key, read);
    }
    const auto* three = columnFor(leaf, key) + start;
    if (key.packed < three[0] || key.packed > three[2]) {
      return inTree(tree, key, read);
    }
    const Int offset = Int{three[0] < key.packed} + Int{three[1] < key.packed};
    notes.setBookmark(bookmark.movedTo(start + offset).bits, true);
    return read(three[offset] == key.packed, {leaf, start + offset});
  }

  template <Layout kLayout>
  [[gnu::noinline, gnu::flatten]] static Result byHint(Value tree, WordKey<kLayout> key,
                                                       Reader read) {
    Spot spot = {};
    const Index::Answer answer = shortcuts::indexOf(tree)->guess(hashOf(key), spot);
    if (answer == Index::Answer::Found ? !isPackedAt(spot, key) : answer != Index::Answer::Absent) {
      return inIndex(tree, key, read);
    }
    return read(shortcuts::accept(tree, answer, spot) == Index::Answer::Found, spot, kLayout);
  }
};

struct Presence {
  bool operator()(bool found, Spot, Layout = {}) const { return found; }
};

struct ValueOrThrown {
  Access access;

  Value operator()(bool found, Spot spot) const { return (*this)(found, spot, spot.leaf.layout()); }

  Value operator()(bool found, Spot spot, Layout layout) const {
    return found ? readSlot(valuesOf(spot.leaf, layout)[spot.index], spot.leaf.isOwned(), access)
                 : Value::nil().thrown();
  }
};

} // namespace

bool contains(Value collection, Value key) {
  return withKey<LookUp<Presence>>(collection, key, Presence{});
}

Value findOrThrown(Value map, Value key, Access access) {
  return withKey<LookUp<ValueOrThrown>>(map, key, ValueOrThrown{access});
}

} // namespace pavo::sorted
