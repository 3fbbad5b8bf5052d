// A cursor descends from the root once for each leaf.
#include "runtime/collections/cursor.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted_leaf.h"

namespace pavo {

Int Cursor::seek(Int position) {
  Int index = position - latest_.start;
  if (index < 0 || index >= latest_.leaf.flatCount()) {
    index = position;
    latest_.leaf = leafAt(collection_, index);
    latest_.start = position - index;
    charIndex_ = 0;
    charOffset_ = 0;
  }
  return index;
}

Value Cursor::item(Int position, Access access) {
  const Int index = seek(position);
  if (!latest_.leaf.isSequence()) {
    return sorted::keyIn(latest_.leaf, index);
  }
  if (latest_.leaf.layout() != Layout::Utf8) {
    return leaf::get(latest_.leaf, index, access);
  }
  const int step = index < charIndex_ ? -1 : 1;
  while (charIndex_ != index) {
    charOffset_ += step;
    charIndex_ += leaf::startsChar(latest_.leaf.as<std::uint8_t>()[charOffset_]) ? step : 0;
  }
  return leaf::charAtOffset(latest_.leaf, charOffset_);
}

Value Cursor::character(Int position, AsciiRun& run) {
  const bool isBackward = position < run.start;
  const Value found = item(position);
  const auto* octets = latest_.leaf.as<const std::uint8_t>();
  if (latest_.leaf.layout() != Layout::Utf8) {
    run = {latest_.start, latest_.leaf.flatCount(), octets};
    return found;
  }
  const auto isAscii = [&](Int offset) {
    return offset >= 0 && offset < latest_.leaf.room() && octets[offset] < 0x80;
  };
  // The cursor goes along to the far end of the run, where the next call will want it.
  const int step = isBackward ? -1 : 1;
  const Int first = charOffset_;
  Int last = first;
  while (found.asChar() < 0x80 && isAscii(last + step)) {
    last += step;
  }
  const auto distance = static_cast<std::int32_t>(last - first);
  charIndex_ += distance;
  charOffset_ += distance;
  run = {position + std::min(distance, 0), found.asChar() < 0x80 ? std::abs(distance) + 1 : 0,
         octets + std::min(first, last)};
  return found;
}

Value Cursor::value(Int position, Access access) {
  const Int index = seek(position);
  return readSlot(sorted::valuesOf(latest_.leaf)[index], latest_.leaf.isOwned(), access);
}

} // namespace pavo
