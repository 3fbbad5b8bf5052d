// Gives a file new contents in one step, for programs and for the compiler.
#pragma once

#include "runtime/os/files.h"

namespace pavo::os {

// What a file is to hold: some octets, or all that is left to read of another file.
class Contents {
public:
  explicit Contents(std::string_view octets) : octets_(octets) {}
  explicit Contents(Descriptor source) : source_(source) {}

  // 0 if there is no telling.
  std::int64_t expectedSize() const;

  // Once only. Gives how many octets there were.
  Result<std::int64_t> writeTo(Descriptor descriptor);
  bool hasFailedToRead() const { return hasFailedToRead_; }

private:
  std::string_view octets_;
  Descriptor source_ = kNoDescriptor;
  bool hasFailedToRead_ = false;
};

// Follows links. A regular file keeps who may do what with it: its mode, group, access control list
// and extended attributes, and its owner as far as the system allows. After a failure, a kill or a
// power cut, it is whole. Where a new file cannot take its place on those terms, it is overwritten
// in place, as is anything else, such as a device. `mode` is for a file that is not there yet.
[[nodiscard]] Status replaceFile(const char* path, Contents& contents, Mode mode = kDataMode);

// For what can be generated again: a new file takes the place of any that a path leads to, and
// keeps nothing of it. After a failure or a kill, the old one is as it was.
[[nodiscard]] Status createAnew(const char* path, Contents& contents, Mode mode);

} // namespace pavo::os
