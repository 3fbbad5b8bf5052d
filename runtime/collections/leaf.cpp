// Slicing, copying and converting the leaves of a sequence.
#include "runtime/collections/leaf.h"

#include "runtime/value/unicode.h"

namespace pavo::leaf {
namespace {

// How many of these eight octets start a char, in either byte order.
Int charsInWord(const std::uint8_t* octets) {
  constexpr Word kLowBits = 0x0101010101010101;
  Word word = 0;
  std::memcpy(&word, octets, sizeof word);
  const Word starts = (~word >> 7 | word >> 6) & kLowBits;
  return static_cast<Int>(starts * kLowBits >> 56);
}

template <class Visitor>
void forEachLeafOf(std::initializer_list<Value> pieces, Visitor&& visit) {
  for (const Value piece : pieces) {
    forEachLeaf(piece, [&](Value leaf) {
      if (leaf.flatCount() > 0) {
        visit(leaf);
      }
    });
  }
}

Value gatherText(Kind kind, std::initializer_list<Value> pieces) {
  Int count = 0;
  Int octets = 0;
  forEachLeafOf(pieces, [&](Value leaf) {
    count += leaf.flatCount();
    octets += byteSize(leaf);
  });
  constexpr Int kStep = kGranule;
  const Value result = make(kind, Layout::Octets, octets, (octets + kStep - 1) / kStep * kStep);
  std::byte* next = result.as<std::byte>();
  forEachLeafOf(
      pieces, [&](Value leaf) { next = std::copy_n(leaf.as<std::byte>(), byteSize(leaf), next); });
  return count == octets ? result : ofText(kind, result.as<void>(), count, octets);
}

} // namespace

Int offsetOfChar(Value leaf, Int index) {
  if (leaf.layout() != Layout::Utf8) {
    return index;
  }
  const auto* octets = leaf.as<const std::uint8_t>();
  const Int size = leaf.room();
  Int offset = 0;
  for (; offset + 8 <= size && charsInWord(octets + offset) <= index; offset += 8) {
    index -= charsInWord(octets + offset);
  }
  for (; offset < size; ++offset) {
    index -= startsChar(octets[offset]);
    if (index < 0) {
      break;
    }
  }
  return offset;
}

Int charsBefore(Value leaf, Int offset) {
  return leaf.layout() == Layout::Utf8 ? countChars(leaf.as<std::uint8_t>(), offset) : offset;
}

Int countChars(const std::uint8_t* octets, Int size) {
  Int count = 0;
  Int offset = 0;
  for (; offset + 8 <= size; offset += 8) {
    count += charsInWord(octets + offset);
  }
  return count + std::count_if(octets + offset, octets + size, startsChar);
}

Value charAtOffset(Value leaf, Int offset) {
  const auto* octets = leaf.as<const std::uint8_t>() + offset;
  const int length = std::countl_one(octets[0]);
  char32_t scalar = octets[0] & (0x7fU >> length);
  for (int i = 1; i < length; ++i) {
    scalar = scalar << 6 | (octets[i] & 0x3fU);
  }
  return Value::character(scalar);
}

Single::Single(Kind kind, Value item) {
  const Layout layout = layoutFor(kind, item);
  if (layout == Layout::Utf8) {
    const syntax::Encoded encoded(item.asChar());
    std::ranges::copy(encoded.view(), reinterpret_cast<char*>(&storage_));
    leaf_ = ofText(kind, &storage_, 1, std::ssize(encoded.view()));
  } else {
    // An array's item stays a Value, which can be copied to any layout that it fits.
    const Layout stored = layout == Layout::Octets ? layout : Layout::Values;
    leaf_ = Value::object(tags::flat(kind, stored, 1) | tags::kOwned, &storage_);
    store(leaf_, 0, item);
  }
}

Value slice(Value leaf, Int start, Int end) {
  if (start == end) {
    return ownedEmpty(leaf.kind());
  }
  if (leaf.layout() == Layout::Utf8) {
    const Int from = offsetOfChar(leaf, start);
    const Int to = end == leaf.flatCount() ? leaf.room() : offsetOfChar(leaf, end);
    const Value part = ofText(leaf.kind(), leaf.as<std::byte>() + from, end - start, to - from);
    return leaf.isOwned() ? part : part.shared();
  }
  const Int room = leaf.isOwned() && end == leaf.flatCount() ? leaf.room() : 0;
  return resized(Value::object(leaf.tag & ~tags::kWhole, addressOf(leaf, start)), end - start,
                 room);
}

Value trim(Value leaf, Int start, Int end) {
  if (!leaf.isOwned() || leaf.layout() == Layout::Utf8) {
    return slice(leaf, start, end);
  }
  if (start == end) { // keeps the buffer, and a pointer that is inside it
    start = 0;
    end = 0;
  }
  forget(leaf, 0, start);
  forget(leaf, end, leaf.flatCount());
  const Int room = leaf.room() + leaf.flatCount() - end;
  return withFront(resized(Value::object(leaf.tag, addressOf(leaf, start)), end - start, room),
                   leaf.frontRoom() + start);
}

bool isStorableAs(Layout layout, Value leaf) {
  if (layout == leaf.layout() || layout == Layout::Values) {
    return true;
  }
  const Value* items = leaf.as<Value>();
  return leaf.layout() == Layout::Values &&
         std::all_of(items, items + leaf.flatCount(),
                     [&](Value item) { return layoutFor(Kind::Array, item) == layout; });
}

void copyInto(Value to, Int index, Value from) {
  const Int count = from.flatCount();
  if (to.layout() != from.layout()) {
    for (Int i = 0; i < count; ++i) {
      store(to, index + i, get(from, i, Access::Peek));
    }
  } else if (to.layout() == Layout::Values) {
    copyValues(to.as<Value>() + index, from.as<Value>(), count, from);
  } else {
    copyPacked(addressOf(to, index), from, from.layout());
  }
}

Value gather(Kind kind, std::initializer_list<Value> pieces) {
  if (kind <= Kind::Bytes) {
    return gatherText(kind, pieces);
  }
  Int count = 0;
  Layout layout = Layout::Values;
  forEachLeafOf(pieces, [&](Value leaf) {
    if (count == 0) {
      layout = layoutFor(kind, get(leaf, 0, Access::Peek));
    }
    layout = isStorableAs(layout, leaf) ? layout : Layout::Values;
    count += leaf.flatCount();
  });
  const Value result = make(kind, layout, count, count);
  Int next = 0;
  forEachLeafOf(pieces, [&](Value leaf) {
    copyInto(result, next, leaf);
    next += leaf.flatCount();
  });
  return result;
}

} // namespace pavo::leaf
