// The frontend does no I/O. Whoever runs it supplies files: from a disk, or an editor's buffers.
#pragma once

#include <string>

namespace pavo {

struct FileContents {
  enum class Status { Ok, Missing, Unreadable };

  Status status = Status::Missing;
  std::string bytes;
  std::string identity; // the same for every path to one file, such as its real path
  std::string failure;  // the system's message, unless the status is Ok
};

class FileSystem {
public:
  virtual FileContents read(const std::string& path) = 0;

protected:
  ~FileSystem() = default;
};

} // namespace pavo
