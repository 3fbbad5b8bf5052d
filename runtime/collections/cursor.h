// Reads any collection by position. It remembers the last leaf, so a pass in either direction is
// amortised O(1) an item. The collection must not be updated in place meanwhile.
#pragma once

#include "runtime/collections/branch.h"

namespace pavo {

// Consecutive chars of a string that take one octet each. Compiled code reads them inline.
struct AsciiRun {
  Int start = 0; // the position of the first
  Int count = 0;
  const std::uint8_t* octets = nullptr;
};

// The leaf that a cursor last read. Compiled code reads sets and maps from it inline.
struct LatestLeaf {
  Value leaf;
  Int start = 0; // the position of its first item
};

class Cursor {
public:
  constexpr explicit Cursor(Value collection) : collection_(collection) {}

  // A sequence's item, a set's element or a map's key. `access` is Share or Peek.
  Value item(Int position, Access access = Access::Share);

  // A string's char. Sets `run` to the ASCII that the next reads are likely to be in.
  Value character(Int position, AsciiRun& run);

  // A map's value.
  Value value(Int position, Access access = Access::Share);

private:
  // Finds the leaf, and gives the index within it.
  Int seek(Int position);

  LatestLeaf latest_; // first, for compiled code to find
  Value collection_;
  // Within a leaf of UTF-8: the last char that was read, and its offset.
  std::int32_t charIndex_ = 0;
  std::int32_t charOffset_ = 0;
};

} // namespace pavo
