// The sizes of nodes. The tests also run with tiny ones, where a few items make a deep tree.
#pragma once

#include "runtime/value/value.h"

namespace pavo::limits {

constexpr Int unlessTiny([[maybe_unused]] Int normal, [[maybe_unused]] Int tiny) {
#ifdef PAVO_TINY_NODES
  return tiny;
#else
  return normal;
#endif
}

inline constexpr Int kSequenceFanOut = unlessTiny(16, 4);
inline constexpr Int kSortedFanOut = unlessTiny(32, 4);
inline constexpr Int kSortedLeaf = unlessTiny(32, 4);

// A sequence's leaf up to these sizes is small: it is copied whole, and merges with its neighbours.
inline constexpr Int kSmallItems = unlessTiny(32, 4);
inline constexpr Int kSmallOctets = unlessTiny(256, 8);
inline constexpr Int kUtf8Octets = unlessTiny(128, 16);

// A shared flat sequence up to this size is copied for an update, so that reading it stays inline.
inline constexpr Int kCopiedBytes = unlessTiny(2048, 48);

// An owned sequence up to this size leaves this much behind before it slides back in its buffer,
// so that a short queue seldom leaves the inline paths.
inline constexpr Int kQueueBytes = unlessTiny(1024, 32);

// A hint of an array's final count reserves no more than this many items.
inline constexpr Int kMostReserved = unlessTiny(Int{1} << 20, 64);

// The constant amounts of work that one operation with a worst-case bound may do on owned data.
inline constexpr Int kShiftBytes = unlessTiny(4096, 96);
inline constexpr Int kRegrowBytes = unlessTiny(65536, 192);
inline constexpr Int kFlattenAtOnce = unlessTiny(1024, 16);
inline constexpr Int kFlattenStep = unlessTiny(128, 4);

// A sequence of more items than this is long. A small slice of it is a copy, which lets it die.
inline constexpr Int kLongSequence = unlessTiny(4096, 64);

// One owned update or push of a tree pays for copying this many items back into one buffer. The
// copy of a sequence that is not long stays in the cache, and so is cheaper.
inline constexpr Int kItemsPerCredit = unlessTiny(32, 8);
inline constexpr Int kCachedItemsPerCredit = unlessTiny(256, 16);

// A set or map gets a hash index for this many keys, after this many searches for each.
inline constexpr Int kLeastIndexed = unlessTiny(33, 5);
inline constexpr Int kMostIndexed = unlessTiny(Int{1} << 24, 256);
inline constexpr Int kSearchesPerIndexed = unlessTiny(2, 0);
inline constexpr Int kQuickSearchesPerIndexed = unlessTiny(5, 1);
// Keeping an index true makes adding or removing a key dearer, by about this many searches.
inline constexpr Int kSearchesPerEdit = unlessTiny(2, 0);
// A search that has to compare whole keys all through a leaf counts as this many more.
inline constexpr Int kSearchesPerTie = 2;
// Each search clears this much of a new index.
inline constexpr Int kIndexBytesCleared = unlessTiny(2048, 64);

// No one buffer is made larger than this from a count alone.
inline constexpr Int kBufferBytes = unlessTiny(Int{1} << 32, 4096);

// Every branch but a root with an origin has two children or more, and counts stay below 2^63.
inline constexpr int kMaxHeight = 64;

} // namespace pavo::limits
