#include "driver/system/disk.h"

#include "driver/system/installation.h"
#include "runtime/os/descriptor.h"

#include <llvm/ADT/ScopeExit.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/Support/Error.h>
#include <llvm/Support/FileSystem.h>

namespace pavo::driver {
namespace {

namespace fs = llvm::sys::fs;

// Keeps offsets within 32 bits, and ends the reading of something endless, such as /dev/zero.
constexpr std::size_t kLargestSourceMegabytes = 256;

// Reads to the end and not to the file's size, so that pipes work too.
llvm::Error readAll(fs::file_t file, std::string& bytes) {
  std::array<char, 1 << 16> chunk;
  while (bytes.size() <= kLargestSourceMegabytes << 20) {
    const auto [count, status] = os::readSome(file, chunk);
    if (count == 0) {
      return llvm::errorCodeToError({status, std::generic_category()});
    }
    bytes.append(chunk.data(), count);
  }
  return llvm::createStringError("it is larger than the limit of " +
                                 llvm::Twine(kLargestSourceMegabytes) + " MB");
}

FileContents failure(FileContents::Status status, std::string message) {
  return {.status = status, .bytes = {}, .identity = {}, .failure = std::move(message)};
}

FileContents readOpenFile(fs::file_t file, std::string identity) {
  std::string bytes;
  if (llvm::Error error = readAll(file, bytes)) {
    return failure(FileContents::Status::Unreadable, llvm::toString(std::move(error)));
  }
  return {FileContents::Status::Ok, std::move(bytes), std::move(identity), {}};
}

FileContents readFile(const std::string& path) {
  using Status = FileContents::Status;
  if (path.find('\0') != std::string::npos) {
    return failure(Status::Missing, "a path cannot hold a NUL");
  }
  fs::file_t file = -1;
  llvm::SmallString<256> realPath;
  if (const std::error_code code = fs::openFileForRead(path, file, fs::OF_None, &realPath)) {
    const bool isMissing =
        code == std::errc::no_such_file_or_directory || code == std::errc::not_a_directory;
    return failure(isMissing ? Status::Missing : Status::Unreadable, code.message());
  }
  const auto closeFile = llvm::make_scope_exit([&] { fs::closeFile(file); });
  return readOpenFile(file, realPath.empty() ? path : std::string(realPath));
}

} // namespace

FileContents readStdin() {
  return readOpenFile(fs::getStdinHandle(), "");
}

std::string Disk::locate(const std::string& path) {
  llvm::StringRef rest = path;
  const bool isInLibrary = rest.consume_front(kLibraryName) && rest.starts_with("/");
  return isInLibrary ? libraryFolder() + rest.str() : path;
}

std::string Disk::realFolder(const std::string& path) {
  llvm::SmallString<256> real;
  return fs::real_path(path.empty() ? "." : locate(path), real) ? path : std::string(real);
}

FileContents Disk::read(const std::string& path) {
  const std::string pathOnDisk = locate(path);
  FileContents contents = readFile(pathOnDisk);
  if (contents.status == FileContents::Status::Ok && identities_.insert(contents.identity).second) {
    pathsRead_.push_back(pathOnDisk);
  }
  return contents;
}

} // namespace pavo::driver
