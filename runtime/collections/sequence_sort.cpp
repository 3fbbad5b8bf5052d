// Each key gets an *abbreviation*, a word that never sorts against it: a number's bits, a string's
// first octets, an array's first item's. Its leading bits and its index make one word, an *entry*.
// The entries are sorted by radix, with no look at the keys. Those that tie are sorted in the same
// way by what comes next in their keys, and only as a last resort by comparing the keys.
#include "runtime/collections/sequence_sort.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/text.h"
#include "runtime/value/name.h"

#include <numeric>
#include <span>

namespace pavo::seq {
namespace {

using Entries = std::span<Word>;

constexpr Word kSignBit = Word{1} << 63;

// The part of each key that is abbreviated. The keys agree in all that comes before it.
struct Focus {
  Int item = 0;   // of a key that is an array
  Int offset = 0; // within text
};

// What it means if two abbreviations are equal.
enum class Tie : std::uint8_t {
  EqualParts,   // the keys or, of arrays, their items in focus are equal
  EqualOctets,  // so far, and the texts may go on
  Inconclusive, // nothing that helps
};

struct Abbreviation {
  Word bits = 0;
  Word family = 0; // only the bits of one family can be compared
  Tie tie = Tie::Inconclusive;
};

// Eight octets, with zeros past the end.
Abbreviation abbreviateText(Value text, Int offset, Word family) {
  const Int size = text::octetCount(text);
  Word bits = 0;
  for (Int done = 0; done < 8 && offset + done < size;) {
    const std::string_view run = text.isTree() ? text::runAt(text, offset + done)
                                               : std::string_view(text.as<const char>() + offset,
                                                                  std::size_t(size - offset));
    for (const char octet : run.substr(0, std::size_t(8 - done))) {
      bits |= Word{static_cast<std::uint8_t>(octet)} << (56 - 8 * done++);
    }
  }
  const Int length = size - offset;
  if (length >= 8) {
    return {bits, family, Tie::EqualOctets};
  }
  // A zero at the end of the text cannot be told from those past it.
  const bool isClear = length == 0 || (length > 0 && (bits >> (64 - 8 * length) & 0xff) != 0);
  return {bits, family, isClear ? Tie::EqualParts : Tie::Inconclusive};
}

Abbreviation abbreviatePart(Value part, Int offset, Word depth) {
  const Word family = depth << tags::kLayoutShift | static_cast<Word>(part.kind());
  switch (part.kind()) {
  case Kind::Int:
  case Kind::Char:
    return {part.payload ^ kSignBit, family, Tie::EqualParts};
  case Kind::Float:
    return {part.asFloat() < 0 ? ~part.payload : part.payload ^ kSignBit, family, Tie::EqualParts};
  case Kind::Keyword:
    return {part.as<const Name>()->prefix, family};
  case Kind::String:
  case Kind::Bytes:
    return abbreviateText(part, offset, family);
  default:
    return {0, family};
  }
}

Abbreviation abbreviate(Value key, Focus focus) {
  constexpr Word kDeepest = 4;
  Word depth = 0;
  for (Int index = focus.item; key.is(Kind::Array) && index < countOf(key) && depth < kDeepest;
       index = 0, ++depth) {
    const Value holder = leafAt(key, index);
    key = leaf::get(holder, index, Access::Peek);
  }
  Abbreviation result = abbreviatePart(key, focus.offset, depth);
  result.tie = depth > 1 ? Tie::Inconclusive : result.tie;
  return result;
}

Entries newEntries(std::size_t count) {
  return {static_cast<Word*>(allocate(count * sizeof(Word), Contents::Data)), count};
}

class Sorter {
public:
  // `keys` is flat. `spare` is empty, or as long as `entries`.
  Sorter(Value keys, bool descends, Entries entries, Entries spare)
      : keys_(keys), descends_(descends), indexBits_(std::bit_width(entries.size())),
        entries_(entries), spare_(spare) {
    std::iota(entries_.begin(), entries_.end(), 0);
    sort(entries_, {}, 0);
  }

  // Of the item that goes to this position.
  Int indexAt(Int position) const { return indexOf(entries_[static_cast<std::size_t>(position)]); }

private:
  static constexpr std::size_t kFewestForRadix = 128;
  static constexpr int kMostRefinements = 16;

  // What holds for all the abbreviations of some entries.
  struct Survey {
    Word least = ~Word{0};
    Word most = 0;
    bool isOneFamily = true;
    Tie tie = Tie::EqualParts;
  };

  Int indexOf(Word entry) const { return static_cast<Int>(entry & ((Word{1} << indexBits_) - 1)); }
  Value keyOf(Word entry) const { return leaf::get(keys_, indexOf(entry), Access::Peek); }

  // The entries ascend by index to begin with.
  void sort(Entries entries, Focus focus, int refinements) {
    Word nearby[kFewestForRadix];
    const Entries scratch =
        entries.size() < kFewestForRadix ? Entries(nearby, entries.size()) : spare(entries.size());
    const Survey all = abbreviateInto(scratch, entries, focus);
    if (!all.isOneFamily) {
      return sortByComparing(entries);
    }
    const int spread = std::bit_width(all.most - all.least);
    const int dropped = std::max(spread + indexBits_ - 64, 0);
    for (std::size_t index = 0; index < entries.size(); ++index) {
      entries[index] =
          (scratch[index] - all.least) >> dropped << indexBits_ | Word(indexOf(entries[index]));
    }
    sortByBits(entries, scratch, spread - dropped);

    // A closer look at the same part may tell more of each group than is true of them all.
    if (dropped > 0 || (spread > 0 && all.tie == Tie::EqualOctets)) {
      settleTies(entries, focus, refinements);
    } else if (all.tie == Tie::EqualOctets) {
      settleTies(entries, {focus.item, focus.offset + 8}, refinements);
    } else if (all.tie == Tie::Inconclusive) {
      settleTies(entries, focus, kMostRefinements);
    } else if (keyOf(entries[0]).is(Kind::Array)) {
      settleTies(entries, {focus.item + 1, 0}, refinements);
    }
  }

  Entries spare(std::size_t count) {
    spare_ = spare_.empty() ? newEntries(entries_.size()) : spare_;
    return spare_.first(count);
  }

  Survey abbreviateInto(Entries bits, Entries entries, Focus focus) const {
    Survey all;
    const Word family = abbreviate(keyOf(entries[0]), focus).family;
    for (std::size_t index = 0; index < entries.size(); ++index) {
      const Abbreviation key = abbreviate(keyOf(entries[index]), focus);
      bits[index] = descends_ ? ~key.bits : key.bits;
      all = {std::min(all.least, bits[index]), std::max(all.most, bits[index]),
             all.isOneFamily && key.family == family, std::max(all.tie, key.tie)};
    }
    return all;
  }

  // By that many bits above the index. Its table stays out of the frames of the recursion.
  [[gnu::noinline]] void sortByBits(Entries entries, Entries scratch, int bits) const {
    constexpr int kMostDigitBits = 11;
    if (entries.size() < kFewestForRadix) {
      return std::sort(entries.begin(), entries.end());
    }
    // A table of places that is much longer than the entries would take most of the time.
    const int digitBits = std::min<int>(kMostDigitBits, std::bit_width(entries.size()));
    std::uint32_t places[1 << kMostDigitBits];
    Entries from = entries;
    int low = indexBits_;
    for (int passes = (bits + digitBits - 1) / digitBits; passes > 0; --passes) {
      const int width = (indexBits_ + bits - low) / passes;
      const Word mask = (Word{1} << width) - 1;
      std::fill_n(places, mask + 1, 0);
      for (const Word entry : from) {
        ++places[entry >> low & mask];
      }
      std::exclusive_scan(places, places + mask + 1, places, std::uint32_t{0});
      for (const Word entry : from) {
        scratch[places[entry >> low & mask]++] = entry;
      }
      std::swap(from, scratch);
      low += width;
    }
    if (from.data() != entries.data()) {
      std::ranges::copy(from, entries.begin());
    }
  }

  void settleTies(Entries entries, Focus next, int refinements) {
    for (auto start = entries.begin(); start != entries.end();) {
      const auto end = std::find_if(start, entries.end(),
                                    [&](Word entry) { return (entry ^ *start) >> indexBits_; });
      if (end - start > 2 && refinements < kMostRefinements) {
        sort({start, end}, next, refinements + 1);
      } else if (end - start > 1) {
        sortByComparing({start, end});
      }
      start = end;
    }
  }

  void sortByComparing(Entries entries) const {
    const auto isBefore = [&](Word left, Word right) {
      const int order = compare(keyOf(left), keyOf(right));
      return order == 0 ? indexOf(left) < indexOf(right) : descends_ == (order > 0);
    };
    // Keys that tie are often equal, and then one pass shows it.
    if (!std::ranges::is_sorted(entries, isBefore)) {
      std::ranges::sort(entries, isBefore);
    }
  }

  Value keys_;
  bool descends_;
  int indexBits_;
  Entries entries_;
  Entries spare_;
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
  shareItems(array);
  const Value items = asOneLeaf(array);
  const Value sorted = leaf::make(Kind::Array, items.layout(), count, count);
  // The entries are sorted at the end of the result's buffer. Each is read before an item reaches
  // it.
  const Entries buffer(sorted.as<Word>(), std::size_t(leaf::byteSize(sorted)) / sizeof(Word));
  const auto size = static_cast<std::size_t>(count);
  const Sorter sorter(asOneLeaf(keys.isTree() ? slice(keys.shared(), 0, count) : keys), descends,
                      buffer.size() >= size ? buffer.last(size) : newEntries(size),
                      buffer.first(buffer.size() > size ? size : 0));
  for (Int position = 0; position < count; ++position) {
    leaf::store(sorted, position, leaf::get(items, sorter.indexAt(position), Access::Peek));
  }
  return sorted;
}

} // namespace pavo::seq
