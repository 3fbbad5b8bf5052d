// A hash table that finds a key of a tree, or rules it out, without a search.
//
// It has two parts. The *leaf table* holds leaves of the tree, and is always true: an edit removes
// or replaces those that it changes. The *buckets* hold, for each key, a fingerprint (eight bits of
// its hash) and a hint (a row of the leaf table, and a position in that leaf). A hint may be out of
// date, so it is checked against the leaf. Fingerprints leave a bucket only when it is full, so a
// key is absent if its bucket has room and lacks its fingerprint.
//
// Whenever the index cannot tell, which costs O(1) to find out, the tree is searched. So no choice
// of keys can break a bound. Nor does making one take O(n) at once: each such search first clears
// a little more of it, and later enters one more leaf's keys.
#pragma once

#include "runtime/collections/key_hash.h"
#include "runtime/collections/sorted_search.h"

namespace pavo::sorted {

// A row of a leaf, which is owned only if the whole path to it is.
struct Spot {
  Value leaf;
  Int index;
};

class Index {
public:
  enum class Answer : std::uint8_t { Found, Absent, Unknown };

  // An empty one, with room for a tree of `count` keys to grow. O(1).
  static Index* make(Int count);

  // The spot's leaf is owned as it was when it was entered, though the root may be shared by now.
  template <class AnyKey>
  [[gnu::always_inline]] Answer lookUp(const AnyKey& key, Word hash, Spot& spot);

  // The first half of `lookUp`, which leaves it to the caller to check a spot that it has "found".
  [[gnu::always_inline]] Answer guess(Word hash, Spot& spot) const {
    std::uint32_t* hint = nullptr;
    return guess(hash, spot, hint);
  }

  // For a key that has no exact abbreviation. It makes none, so it cannot mend a hint.
  [[gnu::always_inline]] Answer lookUpContent(Value key, Spot& spot);

  // Records where a search of `tree` found a key that the index did not.
  void record(Word hash, Spot spot);

  // Does a constant amount of what remains to make the index.
  void advance(Value tree) {
    if (!isComplete_) {
      build(tree);
    }
  }

  // It must be told of every edit, and `forget` each leaf that the edit may change or replace.
  void forget(Value leaf);
  void remember(Value leaf);
  void noteRemoval() { entered_ -= entered_ > 0 ? 1 : 0; }
  void noteNewKey(Word hash);

  // Not if so many keys have come that buckets are often full, nor if most keys have gone.
  bool suits(Int count) const {
    return keysTaken_ <= bucketCount_ * 7 / 2 && static_cast<Word>(count) >= bucketCount_ / 8;
  }

  std::span<const Value> leafTable() const { return {leaves_, isCleared() ? leafMask_ + 1 : 0}; }

private:
  static constexpr int kLanes = 6;
  static constexpr Word kLowBits = 0x0101'0101'0101; // the lowest of each lane's fingerprint
  static constexpr int kPositionBits = 5;
  static constexpr std::uint32_t kPositionMask = (1 << kPositionBits) - 1;
  static_assert(limits::kSortedLeaf <= 1 << kPositionBits);

  struct Bucket {
    Word fingerprints; // a byte for each lane, the first one lowest; 0 if the lane is free
    std::uint32_t hints[kLanes];
  };

  Index(Word bucketCount, Word leafCount);

  static Word fingerprintOf(Word hash) {
    const Word bits = hash >> 56;
    return bits + (bits == 0);
  }

  // `kLanes` or more if no lane has it.
  static int laneOf(const Bucket& bucket, Word fingerprint) {
    const Word differences = bucket.fingerprints ^ fingerprint * kLowBits;
    return std::countr_zero(((differences - kLowBits) & ~differences & kLowBits << 7) |
                            Word{1} << 63) >>
           3;
  }

  Bucket& bucketFor(Word hash) const { return buckets_[hash >> 32 & (bucketCount_ - 1)]; }
  Spot spotAt(std::uint32_t hint) const {
    return {leaves_[hint >> kPositionBits], hint & kPositionMask};
  }
  bool isCleared() const { return bytesToClear_ == 0; }

  [[gnu::always_inline]] Answer guess(Word hash, Spot& spot, std::uint32_t*& hint) const;
  [[gnu::noinline]] void build(Value tree);
  Word enter(Value leaf);
  Value* rowHolding(Value leaf, Word payload) const;
  std::uint32_t& hintFor(Word hash);

  Bucket* buckets_;
  Value* leaves_;
  Word bucketCount_;
  Word leafMask_;
  bool isComplete_ = false;
  std::uint32_t latestHint_ = 0;
  Word latestKey_ = 0; // its payload, inverted so that it keeps nothing alive
  Word bytesToClear_;
  Int entered_ = 0; // the keys before this position have all been entered
  Word keysTaken_ = 0;
};

inline Index::Answer Index::guess(Word hash, Spot& spot, std::uint32_t*& hint) const {
  if (!isCleared()) {
    return Answer::Unknown;
  }
  Bucket& bucket = bucketFor(hash);
  const int lane = laneOf(bucket, fingerprintOf(hash));
  if (lane >= kLanes) {
    const bool hasRoom = bucket.fingerprints >> 8 * (kLanes - 1) == 0;
    return hasRoom && isComplete_ ? Answer::Absent : Answer::Unknown;
  }
  hint = bucket.hints + lane;
  spot = spotAt(*hint);
  return Answer::Found;
}

template <class AnyKey>
inline Index::Answer Index::lookUp(const AnyKey& key, Word hash, Spot& spot) {
  std::uint32_t* hint = nullptr;
  if (const Answer answer = guess(hash, spot, hint); answer != Answer::Found) {
    return answer;
  }
  if (spot.index >= spot.leaf.flatCount() || !isKeyAt(spot.leaf, spot.index, key)) [[unlikely]] {
    // An edit of the leaf may have moved it.
    const Place place = placeIn(spot.leaf, key);
    if (!place.found) {
      return Answer::Unknown;
    }
    spot.index = place.index;
    *hint = (*hint & ~kPositionMask) | static_cast<std::uint32_t>(place.index);
  }
  return Answer::Found;
}

[[gnu::always_inline]] inline bool holdsWhole(Spot spot, Value key) {
  return spot.leaf.layout() == Layout::Values && spot.index < spot.leaf.flatCount() &&
         isEqualKey(spot.leaf.as<Value>()[spot.index], key);
}

inline Index::Answer Index::lookUpContent(Value key, Spot& spot) {
  // A program often asks for one key several times in a row, which then needs no hash.
  if (~key.payload == latestKey_ && isCleared()) {
    if (spot = spotAt(latestHint_); holdsWhole(spot, key)) {
      return Answer::Found;
    }
  }
  std::uint32_t* hint = nullptr;
  if (const Answer answer = guess(hashOfInexact(key), spot, hint); answer != Answer::Found) {
    return answer;
  }
  latestKey_ = ~key.payload;
  latestHint_ = *hint;
  return holdsWhole(spot, key) ? Answer::Found : Answer::Unknown;
}

} // namespace pavo::sorted
