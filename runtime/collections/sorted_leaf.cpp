// A copy of a shared leaf has its exact size, as it is likely to be shared again. An owned leaf
// that runs out of room at least doubles.
#include "runtime/collections/sorted_leaf.h"

#include <cstring>

namespace pavo::sorted {
namespace {

[[gnu::always_inline]] inline Value allocateLeaf(Kind kind, Layout layout, Int count, Int room) {
  const bool isMap = kind == Kind::Map;
  const Int entryWidth = keyWidth(layout) + (isMap ? widthOf(Layout::Values) : 0);
  const bool hasPointers = isMap || layout == Layout::Values || layout == Layout::Keywords;
  const Contents contents = hasPointers ? Contents::Pointers : Contents::Data;
  void* memory = allocate(static_cast<std::size_t>((count + room) * entryWidth), contents);
  return resized(Value::object(tags::shape(kind, layout) | tags::kOwned, memory), count, room);
}

[[gnu::always_inline]] inline void storeKey(Value leaf, Int index, const Key& key) {
  if (leaf.layout() == Layout::Values) {
    leaf.as<Value>()[index] = key.toValue().shared();
    wordsOf(leaf)[index] = key.abbreviation;
  } else {
    leaf.as<Word>()[index] = key.packed();
  }
}

[[gnu::always_inline]] inline void storeEntry(Value leaf, Int index, const Key& key, Value value) {
  storeKey(leaf, index, key);
  replaceValue(leaf, index, value);
}

template <class T>
void moveRows(T* to, const T* from, Int count) {
  std::memmove(to, from, static_cast<std::size_t>(count) * sizeof(T));
}

// Between leaves of one layout, or within a leaf.
[[gnu::always_inline]] inline void moveKeys(Value to, Int index, Range from) {
  const Int count = from.end - from.start;
  if (to.layout() == Layout::Values) {
    moveRows(to.as<Value>() + index, from.leaf.as<Value>() + from.start, count);
  }
  moveRows(wordsOf(to) + index, wordsOf(from.leaf) + from.start, count);
}

void copyEntries(Value to, Int index, Range from) {
  const Int count = from.end - from.start;
  if (count == 0) {
    return;
  }
  if (to.layout() == from.leaf.layout()) {
    moveKeys(to, index, from);
  } else {
    for (Int i = 0; i < count; ++i) {
      storeKey(to, index + i, keyOf(from.leaf, from.start + i));
    }
  }
  if (to.is(Kind::Map)) {
    copyValues(valuesOf(to) + index, valuesOf(from.leaf) + from.start, count, from.leaf);
  }
}

// Moves the entries from `from` on within their leaf.
[[gnu::always_inline]] inline void shiftEntries(Value leaf, Int from, Int to) {
  moveKeys(leaf, to, {leaf, from, leaf.flatCount()});
  if (leaf.is(Kind::Map)) {
    moveRows(valuesOf(leaf) + to, valuesOf(leaf) + from, leaf.flatCount() - from);
  }
}

// Backtracking edits small shared sets all the time. A single loop copies such a set round the
// edit, which is faster than two calls of `memmove`.
bool isPackedSet(Value leaf) {
  return leaf.is(Kind::Set) && leaf.layout() != Layout::Values;
}

// `layout` if all these keys fit it, else Values.
Layout widened(Layout layout, Range range) {
  if (layout == Layout::Values || layout == range.leaf.layout()) {
    return layout;
  }
  for (Int i = range.start; i < range.end; ++i) {
    if (keyOf(range.leaf, i).layout != layout) {
      return Layout::Values;
    }
  }
  return layout;
}

// For an owned leaf that is full. The rows of a packed set are cheap to leave empty.
Int grownRows(Value leaf, Layout layout) {
  const bool isCheap = leaf.is(Kind::Set) && layout != Layout::Values;
  const Int fewest = isCheap ? 8 : 4;
  return std::min(std::max((isCheap ? 4 : 2) * leaf.flatCount(), fewest), limits::kSortedLeaf);
}

[[gnu::noinline, gnu::flatten]] Value insertInCopy(Value leaf, Int index, const Key& key,
                                                   Value value) {
  const Int count = leaf.flatCount();
  const Int room = leaf.isOwned() ? grownRows(leaf, key.layout) - count - 1 : 0;
  const Value result = allocateLeaf(leaf.kind(), widened(key.layout, {leaf, 0, count}), count + 1,
                                    std::max<Int>(room, 0));
  copyEntries(result, 0, {leaf, 0, index});
  copyEntries(result, index + 1, {leaf, index, count});
  storeEntry(result, index, key, value);
  return result;
}

} // namespace

Key wideKeyOf(Value leaf, Int index) {
  const Value key = keyIn(leaf, index);
  // What is not exact is not expandable, so it need not be looked at.
  if (key.isCollection() && !abbreviation::isExact(wordsOf(leaf)[index])) {
    return {key, wordsOf(leaf)[index], Layout::Values};
  }
  if (key.isFlatAscii()) {
    return {key, wordsOf(leaf)[index], kAbbreviated};
  }
  return Key::of(key);
}

Value makeLeaf(Kind kind, std::span<const Entry> entries, Int room) {
  const Layout first = entries[0].key.layout;
  const bool uniform =
      std::ranges::all_of(entries, [&](const Entry& entry) { return entry.key.layout == first; });
  const Value leaf =
      allocateLeaf(kind, uniform ? first : Layout::Values, std::ssize(entries), room);
  Int index = 0;
  for (const Entry& entry : entries) {
    storeEntry(leaf, index++, entry.key, entry.value);
  }
  return leaf;
}

Value gatherLeaf(std::initializer_list<Range> ranges, Int room) {
  Layout layout = Layout::Values;
  Int count = 0;
  for (const Range& range : ranges) {
    if (count == 0 && range.start < range.end) {
      layout = keyOf(range.leaf, range.start).layout;
    }
    layout = widened(layout, range);
    count += range.end - range.start;
  }
  const Value leaf = allocateLeaf(ranges.begin()->leaf.kind(), layout, count, room);
  Int index = 0;
  for (const Range& range : ranges) {
    copyEntries(leaf, index, range);
    index += range.end - range.start;
  }
  return leaf;
}

[[gnu::flatten]] Value copyLeaf(Value leaf) {
  if (isRecord(leaf)) {
    return record::copy(leaf);
  }
  const Value copy = allocateLeaf(leaf.kind(), leaf.layout(), leaf.flatCount(), 0);
  copyEntries(copy, 0, {leaf, 0, leaf.flatCount()});
  return copy;
}

[[gnu::noinline]] Value insertInLeaf(Value leaf, Int index, const Key& key, Value value) {
  const Int count = leaf.flatCount();
  if (!leaf.isOwned() && isPackedSet(leaf) && leaf.layout() == key.layout) {
    const Word packed = key.packed();
    const Value result = allocateLeaf(Kind::Set, key.layout, count + 1, 0);
    for (Int i = 0; i < count; ++i) {
      result.as<Word>()[i + (i >= index ? 1 : 0)] = leaf.as<Word>()[i];
    }
    result.as<Word>()[index] = packed;
    return result;
  }
  const bool fits = leaf.layout() == key.layout || (leaf.layout() == Layout::Values && count > 0);
  if (!leaf.isOwned() || leaf.room() == 0 || !fits) {
    return insertInCopy(leaf, index, key, value);
  }
  shiftEntries(leaf, index, index + 1);
  storeEntry(leaf, index, key, value);
  return resized(leaf, count + 1, leaf.room() - 1);
}

Value removeFromLeaf(Value leaf, Int index) {
  const Int count = leaf.flatCount();
  if (!leaf.isOwned() && isPackedSet(leaf)) {
    const Value result = allocateLeaf(Kind::Set, leaf.layout(), count - 1, 0);
    for (Int i = 0; i < count - 1; ++i) {
      result.as<Word>()[i] = leaf.as<Word>()[i + (i >= index ? 1 : 0)];
    }
    return result;
  }
  const Range before{leaf, 0, index};
  const Range after{leaf, index + 1, count};
  // Compiled code finds a keyword inline only among packed ones.
  const bool repacks = leaf.layout() == Layout::Values &&
                       keyIn(leaf, index == 0 ? 1 : 0).is(Kind::Keyword) &&
                       widened(widened(Layout::Keywords, before), after) == Layout::Keywords;
  if (!leaf.isOwned() || isRecord(leaf) || repacks || leaf.room() >= limits::kSortedLeaf) {
    return gatherLeaf({before, after});
  }
  shiftEntries(leaf, index + 1, index);
  storeEntry(leaf, count - 1, Key::ofInt(0), {}); // what has left is not kept alive
  return resized(leaf, count - 1, leaf.room() + 1);
}

} // namespace pavo::sorted
