#include "driver/cache/stamps.h"

#include "driver/system/installation.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/BLAKE3.h>
#include <llvm/Support/FileSystem.h>

#include <link.h>
#include <set>
#include <sys/stat.h>

namespace pavo::driver {

std::string digestOf(std::string_view bytes) {
  return llvm::toHex(llvm::BLAKE3::hash(llvm::arrayRefFromStringRef(bytes)), /*LowerCase=*/true);
}

std::string stampOfFile(const std::string& path) {
  struct stat status = {};
  if (stat(path.c_str(), &status) != 0) {
    return "";
  }
  return fmt::format("{} {} {}.{} {}.{}\n", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

std::string stampOfFolder(const std::string& path) {
  std::set<std::string> stamps;
  std::error_code error;
  for (llvm::sys::fs::directory_iterator each(path, error), end; !error && each != end;
       each.increment(error)) {
    stamps.insert(each->path() + " " + stampOfFile(each->path()));
  }
  return llvm::join(stamps, "");
}

std::string stampOfCompiler() {
  std::string stamp = PAVO_VERSION " " + stampOfFile(executablePath());
  const auto addLibrary = [](dl_phdr_info* library, std::size_t, void* text) {
    if (llvm::StringRef(library->dlpi_name).contains("LLVM")) {
      *static_cast<std::string*>(text) += stampOfFile(library->dlpi_name);
    }
    return 0;
  };
  dl_iterate_phdr(addLibrary, &stamp);
  return stamp;
}

} // namespace pavo::driver
