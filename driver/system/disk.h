// Gives the frontend the files on disk, and remembers which it has read.
#pragma once

#include "frontend/source/file_system.h"

#include <set>
#include <string_view>
#include <vector>

namespace pavo::driver {

// To its end, with the same limit as a file.
FileContents readStdin();

class Disk final : public FileSystem {
public:
  // The standard library goes by this name, so that where pavoc is installed does not show in
  // the programs that it makes.
  static constexpr std::string_view kLibraryName = "<library>";

  // Where a path that the frontend knows is on disk.
  static std::string locate(const std::string& path);
  static std::string realFolder(const std::string& path);

  FileContents read(const std::string& path) override;
  std::string identityOfFolder(const std::string& path) override { return realFolder(path); }

  // Each file once, in the order of reading.
  const std::vector<std::string>& pathsRead() const { return pathsRead_; }

private:
  std::vector<std::string> pathsRead_;
  std::set<std::string> identities_;
};

} // namespace pavo::driver
