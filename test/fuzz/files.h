// The files that a fuzzed program can import: the standard library, and those that it is given.
#pragma once

#include "frontend/expander/options.h"
#include "frontend/source/file_system.h"
#include "runtime/system/files.h"

#include <map>

namespace pavo::fuzz {

inline constexpr const char* kLibraryFolder = PAVO_ROOT "/lib";

inline std::string readFromDisk(const std::string& path) {
  return std::string(io::readFile(path.c_str()).value);
}

class Files final : public FileSystem {
public:
  explicit Files(std::map<std::string, std::string> given) : given_(std::move(given)) {}

  FileContents read(const std::string& path) override {
    const bool isInLibrary = path.starts_with(kLibraryFolder) && path.find("..") == path.npos;
    const std::string bytes = isInLibrary ? readFromDisk(path) : given_[path];
    if (bytes.empty()) {
      return {FileContents::Status::Missing, "", path, "No such file or directory"};
    }
    return {FileContents::Status::Ok, bytes, path, ""};
  }

private:
  std::map<std::string, std::string> given_;
};

} // namespace pavo::fuzz
