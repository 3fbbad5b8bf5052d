// The frontend does no I/O. Whoever runs it supplies files: from a disk, or an editor's buffers.
#pragma once

#include <string>

namespace pavo {

struct FileContents {
  enum class Status { Ok, Missing, Unreadable };

  Status status = Status::Missing;
  std::string bytes;
  std::string identity; // the same for every path to one file: its real path, if it has one
  std::string failure;  // the system's message, unless the status is Ok
};

class FileSystem {
public:
  virtual FileContents read(const std::string& path) = 0;
  // The same for every path to one folder. Empty stands for the current one.
  virtual std::string identityOfFolder(const std::string& path) { return path; }

protected:
  ~FileSystem() = default;
};

} // namespace pavo
