#include "runtime/collections/sorted_shortcuts.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sorted_tree.h"
#include "runtime/value/quick_order.h"

namespace pavo::sorted::shortcuts {
namespace {

using Shortcut = Notes::Shortcut;

// The entries of a leaf that a hint or a bookmark can name.
constexpr Int kIndexLimit = 128;
static_assert(kIndexLimit <= Notes::kBookmarkedEntries);

// A key in two words and a form. That is all of a short one, and a hash of a longer one.
struct Digest {
  static constexpr std::uint8_t kNone = 0;
  static constexpr std::uint8_t kHashed = 1;
  static constexpr std::uint8_t kArray = 2; // plus the count
  static constexpr std::uint8_t kText = 8;  // plus the count of octets

  Word words[2] = {};
  std::uint8_t form = kNone;
};

// A leaf that stays in its slot changes only by gaining or losing an entry. So if its count is the
// same and the tree has lost nothing, a short key is found with no look at the leaf's keys.
struct Hint {
  Word words[2];
  Branch* parent;
  std::uint32_t removals;
  std::uint8_t form;
  std::uint8_t slot;
  std::uint8_t index;
  std::uint8_t count;

  bool isFor(const Digest& key) const {
    return ((words[0] ^ key.words[0]) | (words[1] ^ key.words[1]) | (form ^ key.form)) == 0;
  }
};

Word mix(Word hash, Word word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

// Followed by its hints, a cache line of two for each hash. The later one is first.
struct Index {
  Word pairCount = 0;
  // Clearing all the hints at once would take O(n), so each search clears a few more.
  Word pairsCleared = 0;
  std::uint32_t removals = 0;
  bool reachesSharedNodes = false; // which an edit would copy, leaving their hints behind

  static constexpr std::size_t kPairBytes = 2 * sizeof(Hint);

  Hint* pairAt(Word position) {
    return reinterpret_cast<Hint*>(reinterpret_cast<std::byte*>(this) +
                                   (1 + position) * kPairBytes);
  }

  // Null if it is still to be cleared.
  Hint* pairFor(const Digest& key) {
    const Word position = mix(mix(key.form, key.words[0]), key.words[1]) & (pairCount - 1);
    return position < pairsCleared ? pairAt(position) : nullptr;
  }

  void clearMore() {
    const Word count = std::min<Word>(limits::kIndexPairsCleared, pairCount - pairsCleared);
    std::fill_n(pairAt(pairsCleared), 2 * count, Hint{});
    pairsCleared += count;
  }
};

Index* indexIn(const Notes& notes) {
  return notes.target<Index>(Shortcut::Index);
}

// Equal keys in other layouts have none, and merely miss.
[[gnu::always_inline]] inline Digest digestOf(Value key) {
  constexpr Int kLongestText = 256;
  constexpr Int kLongestArray = 8;
  Digest digest;
  Int wordCount = 0;
  const auto add = [&](Word word) {
    if (++wordCount == 1) {
      digest.words[0] = word;
    } else {
      digest.words[1] = wordCount == 2 ? word : mix(digest.words[1], word);
    }
  };
  Int form = 0;
  if (key.is(Kind::String) && !key.isTree() && key.flatCount() <= kLongestText) {
    FlatText(key).forEachWord(add);
    form = Digest::kText + leaf::byteSize(key);
  } else if (key.is(Kind::Array) && !key.isTree() && key.flatCount() <= kLongestArray) {
    for (Int i = 0; i < key.flatCount(); ++i) {
      const Value item = leaf::get(key, i, Access::Peek);
      if (!item.is(Kind::Int)) {
        return {};
      }
      add(item.payload);
    }
    form = Digest::kArray + key.flatCount();
  }
  digest.form = wordCount > 2 ? Digest::kHashed : static_cast<std::uint8_t>(form);
  return digest;
}

[[gnu::always_inline]] inline bool isSameKey(Value stored, Value key) {
  if (stored.tag == key.tag && stored.payload == key.payload) {
    return true;
  }
  if (stored.is(Kind::String) && key.is(Kind::String) && !stored.isTree() && !key.isTree()) {
    return FlatText(stored).compare(FlatText(key)) == 0;
  }
  return equal(stored, key);
}

// Counts a search, and gives the tree a new index if it has outgrown its own and can pay for that.
void growIndex(Value tree) {
  Notes& notes = tree.as<Branch>()->notes;
  const Int count = std::min(countOf(tree), limits::kMostIndexed);
  const Word pairCount = std::bit_ceil(static_cast<Word>(count));
  if (count < limits::kLeastIndexed || (hasIndex(tree) && indexIn(notes)->pairCount >= pairCount) ||
      ++notes.credits < count * limits::kSearchesPerIndexed) {
    return;
  }
  notes.credits = 0;
  void* memory = allocateUncleared((1 + pairCount) * Index::kPairBytes);
  notes.pointAt(Shortcut::Index, new (memory) Index{pairCount});
}

} // namespace

Spot lookUp(Value indexed, Value key) {
  Index& index = *indexIn(indexed.as<Branch>()->notes);
  const Digest digest = digestOf(key);
  Hint* pair = index.pairFor(digest);
  if (pair == nullptr) {
    return {};
  }
  Hint& hint = pair[!pair[0].isFor(digest)];
  if (digest.form == Digest::kNone || !hint.isFor(digest) || hint.slot >= hint.parent->size ||
      (index.reachesSharedNodes && indexed.isOwned())) {
    return {};
  }
  const Value* leaf = hint.parent->children() + hint.slot;
  if (hint.count != leaf->flatCount() || hint.removals != index.removals ||
      digest.form == Digest::kHashed) {
    if (hint.index >= leaf->flatCount() || !isSameKey(keyIn(*leaf, hint.index), key)) {
      return {};
    }
    hint.count = static_cast<std::uint8_t>(leaf->flatCount());
    hint.removals = index.removals;
  }
  return indexed.isOwned() && !leaf->isOwned() ? Spot{} : Spot{leaf, hint.index};
}

Spot bookmarked(Value owned, Value key) {
  const Notes notes = notesOf(owned);
  if (!notes.has(Shortcut::Bookmark)) {
    return {};
  }
  const Spot spot{notes.bookmarkedLeaf(), notes.bookmarkedEntry()};
  return isSameKey(keyIn(*spot.leaf, spot.index), key) ? spot : Spot{};
}

void remember(const Path& path, Int index, Value key) {
  if (path.depth() == 0 || path.tip().flatCount() > kIndexLimit) {
    return;
  }
  const Value root = path.node(0);
  Notes& notes = root.as<Branch>()->notes;
  if (notes.has(Shortcut::ReadOnly) || (root.isOwned() && !path.tip().isOwned())) {
    return;
  }
  Branch* parent = path.node(path.depth() - 1).as<Branch>();
  const Word slot = path.slot(path.depth() - 1);
  const Digest digest = digestOf(key);
  if (digest.form != Digest::kNone) {
    growIndex(root);
  }
  if (digest.form != Digest::kNone && hasIndex(root)) {
    Index& table = *indexIn(notes);
    table.clearMore();
    table.reachesSharedNodes |= !root.isOwned();
    Hint* pair = table.pairFor(digest);
    if (pair == nullptr) {
      return;
    }
    if (!pair[0].isFor(digest)) {
      pair[1] = pair[0];
    }
    pair[0] = {.words = {digest.words[0], digest.words[1]},
               .parent = parent,
               .removals = table.removals,
               .form = digest.form,
               .slot = static_cast<std::uint8_t>(slot),
               .index = static_cast<std::uint8_t>(index),
               .count = static_cast<std::uint8_t>(path.tip().flatCount())};
  } else if (root.isOwned() && !hasIndex(root)) {
    notes.setBookmark(parent->children() + slot, index);
  }
}

IndexKeeper::IndexKeeper(const Path& path, const Notes& notes, bool removes) {
  if (path.depth() == 0 || !path.node(0).isOwned()) {
    return;
  }
  kept_.credits = notes.credits;
  Index* index = indexIn(notes);
  if (index == nullptr || index->reachesSharedNodes || (removes && ++index->removals == 0)) {
    return;
  }
  // The leaf may go, and its neighbours become one.
  constexpr Word kMostLeavesLost = 2;
  const Word siblings = path.node(path.depth() - 1).as<Branch>()->size;
  if (path.depth() == 1 || siblings >= Tree::kMinFanOut + kMostLeavesLost) {
    kept_ = notes;
  }
}

} // namespace pavo::sorted::shortcuts
