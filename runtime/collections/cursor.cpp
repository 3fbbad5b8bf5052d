// A cursor descends from the root once for each leaf.
#include "runtime/collections/cursor.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted_leaf.h"

namespace pavo {

Int Cursor::seek(Int position) {
  Int index = position - leafStart_;
  if (index < 0 || index >= leaf_.flatCount()) {
    index = position;
    leaf_ = leafAt(collection_, index);
    leafStart_ = position - index;
    charIndex_ = 0;
    charOffset_ = 0;
  }
  return index;
}

Value Cursor::item(Int position, Access access) {
  const Int index = seek(position);
  if (!leaf_.isSequence()) {
    return sorted::keyIn(leaf_, index);
  }
  if (leaf_.layout() != Layout::Utf8) {
    return leaf::get(leaf_, index, access);
  }
  const int step = index < charIndex_ ? -1 : 1;
  while (charIndex_ != index) {
    charOffset_ += step;
    charIndex_ += leaf::startsChar(leaf_.as<std::uint8_t>()[charOffset_]) ? step : 0;
  }
  return leaf::charAtOffset(leaf_, charOffset_);
}

Value Cursor::value(Int position, Access access) {
  const Int index = seek(position);
  return readSlot(sorted::valuesOf(leaf_)[index], leaf_.isOwned(), access);
}

} // namespace pavo
