#include "driver/system/source_files.h"

#include <llvm/Support/FileSystem.h>

#include <algorithm>

namespace pavo::driver {

llvm::Expected<std::vector<std::string>> sourcesAt(const std::string& path) {
  if (!llvm::sys::fs::is_directory(path)) {
    return std::vector{path};
  }
  std::vector<std::string> paths;
  std::error_code code;
  for (llvm::sys::fs::recursive_directory_iterator entry(path, code, false), end;
       !code && entry != end; entry.increment(code)) {
    if (entry->path().ends_with(".pavo") && llvm::sys::fs::is_regular_file(entry->path())) {
      paths.push_back(entry->path());
    }
  }
  if (code) {
    return llvm::createStringError("cannot list `" + path + "`: " + code.message());
  }
  std::ranges::sort(paths);
  return paths;
}

} // namespace pavo::driver
