// New sequences: of given items, of one item many times, and of the items of several arrays.
#include "runtime/collections/sequence_tree.h"

namespace pavo::seq {
namespace {

Value repeatBySharing(Int count, Value item) {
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

} // namespace

Value fromItems(Kind kind, std::span<const Value> items) {
  if (items.empty()) {
    return ownedEmpty(kind);
  }
  const Layout first = leaf::layoutFor(kind, items[0]);
  const bool uniform =
      std::ranges::all_of(items, [&](Value item) { return leaf::layoutFor(kind, item) == first; });
  if (kind == Kind::String && (!uniform || first == Layout::Utf8)) {
    return fromChars(items);
  }
  const Int count = std::ssize(items);
  const Value result = leaf::make(kind, uniform ? first : Layout::Values, count, count);
  Int index = 0;
  for (const Value item : items) {
    leaf::store(result, index++, item);
  }
  return result;
}

Value repeat(Int count, Value item) {
  if (count == 0) {
    return ownedEmpty(Kind::Array);
  }
  const Layout layout = leaf::layoutFor(Kind::Array, item);
  if (count > std::min(limits::kBufferBytes / widthOf(layout), leaf::kMaxCount)) {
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
