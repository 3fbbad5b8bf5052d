// The part of replace.h that is the same on every system.
#include "runtime/os/replace.h"

namespace pavo::os {

std::int64_t Contents::expectedSize() const {
  return source_ == kNoDescriptor ? std::ssize(octets_) : infoOf(source_).value.size;
}

Result<std::int64_t> Contents::writeTo(Descriptor descriptor) {
  if (source_ == kNoDescriptor) {
    return {std::ssize(octets_), writeAll(descriptor, octets_)};
  }
  char chunk[std::size_t{1} << 16];
  for (std::int64_t total = 0;;) {
    const auto [count, readStatus] = readSome(source_, chunk);
    if (count == 0) {
      hasFailedToRead_ = readStatus != 0;
      return {total, readStatus};
    }
    if (const Status status = writeAll(descriptor, {chunk, count})) {
      return {total, status};
    }
    total += static_cast<std::int64_t>(count);
  }
}

} // namespace pavo::os
