// Each key gets an *abbreviation*, a word that never sorts against it: a number's bits, a string's
// first octets, an array's first item's. Its leading bits and its index make one word, an *entry*.
// The entries are sorted by radix, with no look at the keys. Only those that tie are compared.
#include "runtime/collections/sequence_sort.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sequence.h"
#include "runtime/value/name.h"

#include <numeric>
#include <span>

namespace pavo::seq {
namespace {

using Entries = std::span<Word>;

constexpr Word kSignBit = Word{1} << 63;

struct Abbreviation {
  Word bits = 0;
  Word family = 0;      // only the bits of one family can be compared
  bool isExact = false; // equal bits mean equal keys
};

Word firstOctets(Value text) {
  Word bits = 0;
  Int length = 0;
  for (Int position = 0; length < 8 && position < countOf(text);) {
    Int index = position;
    const Value holder = leafAt(text, index);
    for (Int offset = 0; offset < leaf::byteSize(holder) && length < 8; ++offset) {
      bits |= Word{holder.as<const std::uint8_t>()[offset]} << (56 - 8 * length++);
    }
    position += holder.flatCount();
  }
  return bits;
}

Abbreviation abbreviate(Value key) {
  constexpr Word kDeepest = 4;
  Word depth = 0;
  for (; key.is(Kind::Array) && countOf(key) > 0 && depth < kDeepest; ++depth) {
    Int first = 0;
    key = leaf::get(leafAt(key, first), 0, Access::Peek);
  }
  const Word family = depth << tags::kLayoutShift | static_cast<Word>(key.kind());
  switch (key.kind()) {
  case Kind::Int:
  case Kind::Char:
    return {key.payload ^ kSignBit, family, depth == 0};
  case Kind::Float:
    return {key.asFloat() < 0 ? ~key.payload : key.payload ^ kSignBit, family, depth == 0};
  case Kind::Keyword:
    return {key.as<const Name>()->prefix, family};
  case Kind::String:
  case Kind::Bytes:
    return {firstOctets(key), family};
  default:
    return {0, family};
  }
}

Entries newEntries(std::size_t count) {
  return {static_cast<Word*>(allocate(count * sizeof(Word), Contents::Data)), count};
}

// By the bits from `low` up to `high`, and then by those below, which ascend to begin with.
Entries sortByRadix(Entries entries, int low, int high) {
  constexpr std::size_t kFewestForRadix = 256;
  constexpr int kMostDigitBits = 11;
  if (entries.size() < kFewestForRadix) {
    std::ranges::sort(entries);
    return entries;
  }
  Entries spare = newEntries(entries.size());
  GcVector<std::size_t> places;
  for (int passes = (high - low + kMostDigitBits - 1) / kMostDigitBits; passes > 0; --passes) {
    const int width = (high - low) / passes;
    const Word mask = (Word{1} << width) - 1;
    places.assign(mask + 1, 0);
    for (const Word entry : entries) {
      ++places[entry >> low & mask];
    }
    std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
    for (const Word entry : entries) {
      spare[places[entry >> low & mask]++] = entry;
    }
    std::swap(entries, spare);
    low += width;
  }
  return entries;
}

class Sorter {
public:
  // `keys` is flat.
  Sorter(Value keys, Int count, bool descends)
      : keys_(keys), descends_(descends), indexBits_(std::bit_width(static_cast<Word>(count))),
        entries_(newEntries(static_cast<std::size_t>(count))) {
    const int keyBits = makeEntries();
    entries_ = sortByRadix(entries_, indexBits_, indexBits_ + keyBits);
    if (!isExact_) {
      settleTies();
    }
  }

  // Of the item that goes to this position.
  Int indexAt(Int position) const { return indexOf(entries_[static_cast<std::size_t>(position)]); }

private:
  Int indexOf(Word entry) const { return static_cast<Int>(entry & ((Word{1} << indexBits_) - 1)); }
  Value keyAt(Int index) const { return leaf::get(keys_, index, Access::Peek); }

  // Gives how many bits of the abbreviations they hold.
  int makeEntries() {
    const Word family = abbreviate(keyAt(0)).family;
    bool isOneFamily = true;
    for (Int index = 0; Word & entry : entries_) {
      const Abbreviation key = abbreviate(keyAt(index++));
      entry = descends_ ? ~key.bits : key.bits;
      isOneFamily = isOneFamily && key.family == family;
      isExact_ = isExact_ && isOneFamily && key.isExact;
    }
    const auto [least, most] = std::ranges::minmax(entries_);
    const int spread = isOneFamily ? std::bit_width(most - least) : 0;
    const int dropped = std::max(spread + indexBits_ - 64, 0);
    isExact_ = isExact_ && dropped == 0;
    for (Word index = 0; Word & entry : entries_) {
      entry = (isOneFamily ? (entry - least) >> dropped << indexBits_ : 0) | index++;
    }
    return spread - dropped;
  }

  void settleTies() {
    const auto isBefore = [&](Word left, Word right) {
      const int order = compare(keyAt(indexOf(left)), keyAt(indexOf(right)));
      return descends_ ? order > 0 : order < 0;
    };
    for (auto start = entries_.begin(); start != entries_.end();) {
      const auto end = std::find_if(start, entries_.end(),
                                    [&](Word entry) { return (entry ^ *start) >> indexBits_; });
      // Keys that tie are often equal, and then one pass shows it.
      if (!std::is_sorted(start, end, isBefore)) {
        std::stable_sort(start, end, isBefore);
      }
      start = end;
    }
  }

  Value keys_;
  bool descends_;
  bool isExact_ = true;
  int indexBits_;
  Entries entries_;
};

Value asOneLeaf(Value array) {
  return array.isTree() ? leaf::gather(Kind::Array, {array.shared()}) : array;
}

// They are about to be in two arrays.
void shareItems(Value array) {
  forEachLeaf(array, [](Value holder) {
    for (Int index = 0; holder.layout() == Layout::Values && index < holder.flatCount(); ++index) {
      leaf::get(holder, index, Access::Share);
    }
  });
}

} // namespace

Value sortBy(Value array, Value keys, bool descends) {
  const Int count = countOf(array);
  if (count == 0) {
    return ownedEmpty(Kind::Array);
  }
  const Sorter sorter(asOneLeaf(slice(keys.shared(), 0, count)), count, descends);
  shareItems(array);
  const Value items = asOneLeaf(array);
  const Value sorted = leaf::make(Kind::Array, items.layout(), count, count);
  for (Int position = 0; position < count; ++position) {
    leaf::store(sorted, position, leaf::get(items, sorter.indexAt(position), Access::Peek));
  }
  return sorted;
}

} // namespace pavo::seq
