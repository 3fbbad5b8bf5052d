// New sequences: of given items, of one item many times, and of the items of several arrays.
#include "runtime/collections/sequence_tree.h"

namespace pavo::seq {
namespace {

[[gnu::noinline]] Value repeatBySharing(Int count, Value item) {
  Value power = repeat(limits::kSmallItems, item).shared();
  Value result = repeat(count % limits::kSmallItems, item);
  for (Int rest = count / limits::kSmallItems; rest > 0; rest /= 2) {
    if (rest % 2 == 1) {
      result = Tree::join(power, result);
    }
    if (rest > 1) {
      power = Tree::join(power, power).shared();
    }
  }
  return result;
}

// Chars of UTF-8 have no fixed places to be stored at.
Value fromChars(std::span<const Value> chars) {
  Value string = ownedEmpty(Kind::String);
  for (const Value item : chars) {
    string = pushBack(string, item);
  }
  return string;
}

// The rows of a matrix, which are packed alike, need no look at any item.
bool areWordsAlike(std::span<const Value> arrays) {
  const Layout layout = arrays[0].layout();
  return (layout == Layout::Ints || layout == Layout::Floats) &&
         std::ranges::all_of(arrays, [&](Value array) { return array.layout() == layout; });
}

template <Layout kLayout>
Value zipWords(std::span<const Value> arrays, Int count) {
  const Value rows = leaf::make(Kind::Array, Layout::Values, count, count);
  for (Int index = 0; index < count; ++index) {
    const Value row = leaf::make(Kind::Array, kLayout, std::ssize(arrays), std::ssize(arrays));
    for (Word* next = row.as<Word>(); const Value array : arrays) {
      *next++ = array.as<Word>()[index];
    }
    rows.as<Value>()[index] = row;
  }
  return rows;
}

[[gnu::always_inline]] inline Value fromItemsAs(Kind kind, Layout layout,
                                                std::span<const Value> items) {
  const Value result = leaf::make(kind, layout, std::ssize(items), std::ssize(items));
  for (Int index = 0; const Value item : items) {
    leaf::store({tags::shape(kind, layout), result.payload}, index++, item);
  }
  return result;
}

} // namespace

Value fromItems(Kind kind, std::span<const Value> items) {
  if (items.empty()) {
    return ownedEmpty(kind);
  }
  const Layout first = leaf::layoutFor(kind, items[0]);
  const bool isUniform =
      first == Layout::Values || std::ranges::all_of(items.subspan(1), [&](Value item) {
        return leaf::layoutFor(kind, item) == first;
      });
  if (kind == Kind::String && (!isUniform || first == Layout::Utf8)) {
    return fromChars(items);
  }
  return isUniform && first != Layout::Values ? fromItemsAs(kind, first, items)
                                              : fromItemsAs(kind, Layout::Values, items);
}

Value repeat(Int count, Value item) {
  if (count == 0) {
    return ownedEmpty(Kind::Array);
  }
  const Layout layout = leaf::layoutFor(Kind::Array, item);
  if (count > leaf::kMaxCount || count * widthOf(layout) > limits::kBufferBytes) {
    return repeatBySharing(count, item);
  }
  const Value result = leaf::make(Kind::Array, layout, count, count);
  if (layout == Layout::Values) {
    std::fill_n(result.as<Value>(), count, item.shared());
  } else if (layout == Layout::Bools) {
    std::fill_n(result.as<std::uint8_t>(), count, std::uint8_t{item.is(Kind::True)});
  } else {
    std::fill_n(result.as<Word>(), count, item.payload);
  }
  return result;
}

Value zip(std::span<const Value> arrays) {
  Int count = arrays.empty() ? 0 : countOf(arrays[0]);
  for (const Value array : arrays) {
    count = std::min(count, countOf(array));
  }
  if (count > 0 && count <= limits::kMostReserved && areWordsAlike(arrays)) {
    return (arrays[0].layout() == Layout::Ints ? zipWords<Layout::Ints>
                                               : zipWords<Layout::Floats>)(arrays, count);
  }
  GcVector<Cursor> cursors(arrays.begin(), arrays.end());
  GcVector<Value> row(arrays.size());
  Value rows = ownedEmpty(Kind::Array);
  for (Int index = 0; index < count; ++index) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      row[column] = arrays[column].isTree() ? cursors[column].item(index)
                                            : leaf::get(arrays[column], index, Access::Share);
    }
    rows = pushSized(rows, fromItems(Kind::Array, row), count);
  }
  return rows;
}

} // namespace pavo::seq
