// Most inserts put a word key into an owned leaf that has it, or has room for it. Those are done
// here, with no Path and no change to the tree's structure. All others go to sorted_edit.cpp.
#include "runtime/collections/sorted.h"
#include "runtime/collections/sorted_edit.h"
#include "runtime/collections/sorted_shortcuts.h"

#include <algorithm>

namespace pavo::sorted {
namespace {

using shortcuts::Bookmark;
using shortcuts::notesOf;

template <Layout kLayout>
bool hasRoomFor(Value leaf, WordKey<kLayout>) {
  return leaf.isOwned() && leaf.layout() == kLayout && leaf.room() > 0 &&
         leaf.flatCount() < limits::kSortedLeaf;
}

// Gives the leaf, which has room for the key.
template <Layout kLayout>
Value putInRoom(Value leaf, Int index, WordKey<kLayout> key, Value value) {
  const Int count = leaf.flatCount();
  auto* keys = leaf.as<decltype(key.packed)>();
  if (leaf.is(Kind::Map)) {
    Value* values = valuesOf(leaf, kLayout);
    for (Int row = count; row > index; --row) {
      keys[row] = keys[row - 1];
      values[row] = values[row - 1];
    }
    values[index] = value;
  } else {
    std::copy_backward(keys + index, keys + count, keys + count + 1);
  }
  keys[index] = key.packed;
  return {leaf.tag + (Word{1} << tags::kCountShift) - (Word{1} << tags::kRoomShift), leaf.payload};
}

// Where a descent ended, and the branches that it passed.
class Descent {
public:
  explicit Descent(Branch** passed) : first_(passed), end_(passed) {}

  template <class AnyKey>
  Value to(Value tree, const AnyKey& key, bool mayBeCold) {
    end_ = first_;
    const auto onStep = [&](Branch& branch, Word slot) {
      *end_++ = &branch;
      holder_ = branch.children() + slot;
    };
    return descend(tree, key, onStep, mayBeCold);
  }

  // For the same leaf with one more entry.
  void noteGrown(Value leaf) const {
    holder_->tag = leaf.tag;
    for (Branch** branch = first_; branch != end_; ++branch) {
      ++(*branch)->count;
    }
  }

private:
  Branch** first_;
  Branch** end_;
  Value* holder_ = nullptr;
};

// Tells whether a bookmark's place in this leaf is the key's, and if so whether the key is there.
template <Layout kLayout>
bool isPlaceOf(Value tree, Value leaf, WordKey<kLayout> key, Place& place) {
  const auto* column = columnFor(leaf, key);
  if (column == nullptr || place.index > leaf.flatCount()) {
    return false;
  }
  const bool isInside = place.index < leaf.flatCount();
  place.found = isInside && column[place.index] == key.packed;
  return place.found || (place.index > 0 && column[place.index - 1] < key.packed &&
                         (isInside ? key.packed < column[place.index] : isLastLeaf(tree, leaf)));
}

// A new least key would have to be noted in the branches.
template <Layout kLayout>
bool goesInRoom(Value leaf, Place place, WordKey<kLayout> key) {
  return place.index > 0 && hasRoomFor(leaf, key);
}

template <Layout kLayout>
[[gnu::noinline, gnu::flatten]] Value insertInFlat(Value leaf, WordKey<kLayout> key, Value value) {
  const Int count = leaf.flatCount();
  const Place place = placeIn(leaf, key);
  if (place.found && (leaf.isOwned() || leaf.is(Kind::Set))) {
    replaceValue(leaf, place.index, value);
    return leaf;
  }
  if (place.found || count >= limits::kSortedLeaf || (count > 0 && !columnFor(leaf, key))) {
    return insertAnyhow(leaf, key, value);
  }
  return hasRoomFor(leaf, key) ? putInRoom(leaf, place.index, key, value)
                               : insertInLeaf(leaf, place.index, key.whole(), value);
}

template <Layout kLayout>
[[gnu::noinline, gnu::flatten]] Value insertInTree(Value tree, WordKey<kLayout> key, Value value) {
  Branch* passed[limits::kMaxHeight];
  Descent descent(passed);
  Value leaf;
  Place place = {};
  const bool wasSought = notesOf(tree).has(Notes::Shortcut::Bookmark);
  if (wasSought) {
    const Bookmark bookmark = shortcuts::takeBookmark(tree);
    leaf = descent.to(tree, bookmark, false);
    place.index = bookmark.place();
  }
  if (!wasSought || !isPlaceOf(tree, leaf, key, place)) {
    leaf = descent.to(tree, key, true);
    place = placeIn(leaf, key);
  }
  if (place.found && leaf.isOwned()) {
    replaceValue(leaf, place.index, value);
    if (!wasSought) {
      shortcuts::earnCredit(tree);
    }
    return tree;
  }
  if (place.found || !goesInRoom(leaf, place, key)) {
    return insertAnyhow(tree, key, value);
  }
  if (place.index == leaf.flatCount() && isLastLeaf(tree, leaf)) {
    notesOf(tree).setBookmark(Bookmark::inLastLeaf(place.index + 1).bits);
  }
  shortcuts::payForEdit(notesOf(tree));
  descent.noteGrown(putInRoom(leaf, place.index, key, value));
  return tree;
}

// For a key that the index has ruled out.
template <Layout kLayout>
[[gnu::noinline, gnu::flatten]] Value addToIndexed(Value tree, WordKey<kLayout> key, Value value) {
  Branch* passed[limits::kMaxHeight];
  Descent descent(passed);
  const Value leaf = descent.to(tree, key, true);
  const Place place = placeIn(leaf, key);
  Index& index = *shortcuts::indexOf(tree);
  if (!goesInRoom(leaf, place, key) || !index.suits(countOf(tree))) {
    return insertAnyhow(tree, key, value);
  }
  shortcuts::payForEdit(notesOf(tree));
  const Value grown = putInRoom(leaf, place.index, key, value);
  descent.noteGrown(grown);
  index.record(hashOf(key), {grown, place.index});
  return tree;
}

template <Layout kLayout>
[[gnu::noinline, gnu::flatten]] Value insertInIndexed(Value tree, WordKey<kLayout> key,
                                                      Value value) {
  Spot spot = {};
  const Index::Answer answer = shortcuts::askIndex(tree, key, hashOf(key), spot);
  if (answer == Index::Answer::Found && spot.leaf.isOwned()) {
    replaceValue(spot.leaf, spot.index, value);
    return tree;
  }
  return answer == Index::Answer::Absent ? addToIndexed(tree, key, value)
                                         : insertAnyhow(tree, key, value);
}

// A root that carries an origin is left to the general insert, which drops that.
bool isOwnedTree(Value collection) {
  return (collection.tag & ~tags::kKindMask) ==
         (tags::shape(Kind::Nil, Layout::Tree) | tags::kOwned);
}

struct Insert {
  template <Layout kLayout>
  [[gnu::always_inline]] static Value withWord(Value collection, WordKey<kLayout> key,
                                               Value value) {
    if (!collection.isTree()) {
      return insertInFlat(collection, key, value);
    }
    if (!isOwnedTree(collection)) {
      return insertAnyhow(collection, key, value);
    }
    return shortcuts::indexOf(collection) != nullptr ? insertInIndexed(collection, key, value)
                                                     : insertInTree(collection, key, value);
  }

  [[gnu::noinline]] static Value withValue(Value collection, Value sought, Value value) {
    if (sought.is(Kind::Keyword) && collection.is(Kind::Map) && hasNames(collection)) {
      if (const Int index = indexOfName(collection, sought); index < collection.flatCount()) {
        const Value owned = collection.isOwned() ? collection : copyLeaf(collection);
        replaceValue(owned, index, value);
        return owned;
      }
    }
    if (Spot spot; isOwnedTree(collection) &&
                   shortcuts::findByContent(collection, sought, spot) == Index::Answer::Found &&
                   spot.leaf.isOwned()) {
      replaceValue(spot.leaf, spot.index, value);
      return collection;
    }
    return withAbbreviated<Insert>(collection, sought, value);
  }

  [[gnu::always_inline]] static Value withWhole(Value collection, const Key& key, Value value) {
    return insertAnyhow(collection, key, value);
  }
};

} // namespace

Value insert(Value collection, Value key, Value value) {
  return withKey<Insert>(collection, key, value);
}

} // namespace pavo::sorted
