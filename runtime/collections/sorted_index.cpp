#include "runtime/collections/sorted_index.h"

namespace pavo::sorted {
namespace {

// A leaf is in one of this many neighbouring rows, which its address chooses. As edits in place
// keep the address, they also keep the row that the hints name.
constexpr Word kRowsTried = 4;

Word firstRowFor(Value leaf, Word mask) {
  return mix(leaf.payload) >> 32 & mask;
}

} // namespace

Index::Index(Word bucketCount, Word leafCount)
    : buckets_(static_cast<Bucket*>(allocate(bucketCount * sizeof(Bucket), Contents::Data))),
      leaves_(static_cast<Value*>(allocateUncleared(leafCount * sizeof(Value)))),
      bucketCount_(bucketCount), leafMask_(leafCount - 1),
      bytesToClear_(bucketCount * sizeof(Bucket) + leafCount * sizeof(Value)) {}

Index* Index::make(Int count) {
  const Word bucketCount = std::bit_ceil(static_cast<Word>(count / 2));
  const Word leafCount = std::max(kRowsTried, bucketCount * 16 / limits::kSortedLeaf);
  return new (allocate(sizeof(Index))) Index(bucketCount, leafCount);
}

void Index::record(Word hash, Spot spot) {
  if (isCleared()) {
    hintFor(hash) = static_cast<std::uint32_t>(enter(spot.leaf) << kPositionBits | spot.index);
  }
}

void Index::forget(Value leaf) {
  if (Value* row = isCleared() ? rowHolding(leaf, leaf.payload) : nullptr) {
    *row = {};
  }
}

void Index::remember(Value leaf) {
  if (isCleared()) {
    enter(leaf);
  }
}

void Index::noteNewKey(Word hash) {
  if (isCleared()) {
    hintFor(hash);
  }
}

void Index::build(Value tree) {
  if (!isCleared()) {
    // The leaf table goes first, since the collector reads it.
    const Word bucketBytes = bucketCount_ * sizeof(Bucket);
    const bool isInLeafTable = bytesToClear_ > bucketBytes;
    const Word end = bytesToClear_ - (isInLeafTable ? bucketBytes : 0);
    const Word size = std::min<Word>(end, limits::kIndexBytesCleared);
    void* part = isInLeafTable ? static_cast<void*>(leaves_) : buckets_;
    std::memset(static_cast<std::byte*>(part) + end - size, 0, size);
    bytesToClear_ -= size;
    return;
  }
  if (entered_ >= countOf(tree)) {
    isComplete_ = true;
    return;
  }
  Int position = entered_;
  const Value leaf = leafAt(tree, position);
  const Word row = enter(leaf);
  for (; position < leaf.flatCount(); ++position, ++entered_) {
    hintFor(hashOf(keyOf(leaf, position))) =
        static_cast<std::uint32_t>(row << kPositionBits | position);
  }
}

// Among the rows where `leaf` may be.
Value* Index::rowHolding(Value leaf, Word payload) const {
  const Word first = firstRowFor(leaf, leafMask_);
  for (Word tried = 0; tried < kRowsTried; ++tried) {
    if (leaves_[first ^ tried].payload == payload) {
      return leaves_ + (first ^ tried);
    }
  }
  return nullptr;
}

// Takes another leaf's row if there is no free one.
Word Index::enter(Value leaf) {
  Value* row = rowHolding(leaf, leaf.payload);
  row = row != nullptr ? row : rowHolding(leaf, 0);
  row = row != nullptr ? row : leaves_ + firstRowFor(leaf, leafMask_);
  *row = leaf;
  return static_cast<Word>(row - leaves_);
}

// Gives the key a lane if it has none: a free one, or else another key's.
std::uint32_t& Index::hintFor(Word hash) {
  Bucket& bucket = bucketFor(hash);
  const Word fingerprint = fingerprintOf(hash);
  int lane = laneOf(bucket, fingerprint);
  if (lane >= kLanes) {
    lane = laneOf(bucket, 0);
    keysTaken_ += lane < kLanes ? 1 : 0;
    lane = lane < kLanes ? lane : static_cast<int>(fingerprint % kLanes);
    bucket.fingerprints = (bucket.fingerprints & ~(Word{0xff} << 8 * lane)) | fingerprint
                                                                                  << 8 * lane;
  }
  return bucket.hints[lane];
}

} // namespace pavo::sorted
