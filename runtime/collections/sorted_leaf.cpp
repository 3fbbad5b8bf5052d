// A copy of a shared leaf has its exact size, as it is likely to be shared again. An owned leaf
// that runs out of room doubles.
#include "runtime/collections/sorted_leaf.h"

#include <cstring>

namespace pavo::sorted {
namespace {

[[gnu::always_inline]] inline Value allocateLeaf(Kind kind, Layout layout, Int count, Int room) {
  const bool isMap = kind == Kind::Map;
  const Int entryWidth = widthOf(layout) + (isMap ? widthOf(Layout::Values) : 0);
  const Contents contents = isMap || layout == Layout::Values ? Contents::Pointers : Contents::Data;
  void* memory = allocate(static_cast<std::size_t>((count + room) * entryWidth), contents);
  return resized(Value::object(tags::shape(kind, layout) | tags::kOwned, memory), count, room);
}

void storeKey(Value leaf, Int index, Value key) {
  if (leaf.layout() == Layout::Values) {
    leaf.as<Value>()[index] = key.shared();
  } else {
    leaf.as<Word>()[index] = key.payload;
  }
}

void storeEntry(Value leaf, Int index, Entry entry) {
  storeKey(leaf, index, entry.key);
  if (leaf.is(Kind::Map)) {
    valuesOf(leaf)[index] = entry.value;
  }
}

void moveKeys(Value to, Int index, Range from) {
  const Int width = widthOf(to.layout());
  std::memmove(to.as<std::byte>() + index * width, from.leaf.as<std::byte>() + from.start * width,
               static_cast<std::size_t>((from.end - from.start) * width));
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
      storeKey(to, index + i, keyIn(from.leaf, from.start + i));
    }
  }
  if (to.is(Kind::Map)) {
    copyValues(valuesOf(to) + index, valuesOf(from.leaf) + from.start, count, from.leaf);
  }
}

// Moves the entries from `from` on within their leaf.
void shiftEntries(Value leaf, Int from, Int to) {
  moveKeys(leaf, to, {leaf, from, leaf.flatCount()});
  if (leaf.is(Kind::Map)) {
    const auto count = static_cast<std::size_t>(leaf.flatCount() - from);
    std::memmove(valuesOf(leaf) + to, valuesOf(leaf) + from, count * sizeof(Value));
  }
}

// Backtracking copies these all the time, which one loop does with no branch to mispredict.
bool isPackedSet(Value leaf) {
  return leaf.is(Kind::Set) && leaf.layout() != Layout::Values;
}

// `layout` if all these keys fit it, else Values.
Layout widened(Layout layout, Range range) {
  for (Int i = range.start; i < range.end && layout != range.leaf.layout(); ++i) {
    if (layoutFor(keyIn(range.leaf, i)) != layout) {
      return Layout::Values;
    }
  }
  return layout;
}

} // namespace

Value makeLeaf(Kind kind, std::span<const Entry> entries) {
  const Layout first = layoutFor(entries[0].key);
  const bool uniform =
      std::ranges::all_of(entries, [&](Entry entry) { return layoutFor(entry.key) == first; });
  const Value leaf = allocateLeaf(kind, uniform ? first : Layout::Values, std::ssize(entries), 0);
  Int index = 0;
  for (const Entry& entry : entries) {
    storeEntry(leaf, index++, entry);
  }
  return leaf;
}

Value gatherLeaf(std::initializer_list<Range> ranges, Int room) {
  Layout layout = Layout::Values;
  Int count = 0;
  for (const Range& range : ranges) {
    if (count == 0 && range.start < range.end) {
      layout = layoutFor(keyIn(range.leaf, range.start));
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

Value copyLeaf(Value leaf) {
  if (isRecord(leaf)) {
    return record::copy(leaf);
  }
  const Value copy = allocateLeaf(leaf.kind(), leaf.layout(), leaf.flatCount(), 0);
  copyEntries(copy, 0, {leaf, 0, leaf.flatCount()});
  return copy;
}

Value insertInLeaf(Value leaf, Int index, Entry entry) {
  const Int count = leaf.flatCount();
  const Layout tightest = layoutFor(entry.key);
  if (!leaf.isOwned() && isPackedSet(leaf) && leaf.layout() == tightest) {
    const Value result = allocateLeaf(Kind::Set, tightest, count + 1, 0);
    for (Int i = 0; i < count; ++i) {
      result.as<Word>()[i + (i >= index ? 1 : 0)] = leaf.as<Word>()[i];
    }
    result.as<Word>()[index] = entry.key.payload;
    return result;
  }
  const bool fits = leaf.layout() == tightest || (leaf.layout() == Layout::Values && count > 0);
  Value result;
  if (leaf.isOwned() && leaf.room() > 0 && fits) {
    shiftEntries(leaf, index, index + 1);
    result = resized(leaf, count + 1, leaf.room() - 1);
  } else {
    const Int room = leaf.isOwned() ? std::min(count + 1, limits::kSortedLeaf - count - 1) : 0;
    result = allocateLeaf(leaf.kind(), widened(tightest, {leaf, 0, count}), count + 1,
                          std::max<Int>(room, 0));
    copyEntries(result, 0, {leaf, 0, index});
    copyEntries(result, index + 1, {leaf, index, count});
  }
  storeEntry(result, index, entry);
  return result;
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
  // Compiled code counts on keywords being packed as soon as no other key is left.
  const bool repacks = leaf.layout() == Layout::Values &&
                       widened(widened(Layout::Keywords, before), after) == Layout::Keywords;
  if (!leaf.isOwned() || isRecord(leaf) || repacks || leaf.room() >= limits::kSortedLeaf) {
    return gatherLeaf({before, after});
  }
  shiftEntries(leaf, index + 1, index);
  storeEntry(leaf, count - 1, {}); // what has left is not kept alive
  return resized(leaf, count - 1, leaf.room() + 1);
}

} // namespace pavo::sorted
