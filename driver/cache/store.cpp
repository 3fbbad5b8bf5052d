// An entry lies in one of sixteen folders, by the first digit of its key's hash. Each folder has a
// sixteenth of the room, so that keeping an entry has to look only at one.
#include "driver/cache/store.h"

#include "driver/cache/stamps.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>
#include <llvm/Support/xxhash.h>

#include <algorithm>
#include <cstdlib>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <vector>

namespace pavo::driver {
namespace {

namespace fs = llvm::sys::fs;

constexpr std::uint64_t kDefaultMegabytes = 512;
constexpr std::uint64_t kFolderCount = 16;
constexpr std::uint64_t kDiskBlock = 4096;
constexpr std::size_t kChecksumDigits = 16;

// XDG's rule: a relative path counts as none.
std::string cacheHome() {
  for (const auto& [name, below] : {std::pair("XDG_CACHE_HOME", ""), {"HOME", "/.cache"}}) {
    const char* folder = std::getenv(name);
    if (folder != nullptr && llvm::sys::path::is_absolute(folder)) {
      return std::string(folder) + below;
    }
  }
  return "";
}

std::uint64_t chosenBytes() {
  const char* text = std::getenv("PAVO_CACHE_MB");
  std::uint32_t megabytes = 0;
  return (text != nullptr && llvm::to_integer(text, megabytes, 10) ? megabytes : kDefaultMegabytes)
         << 20;
}

// Whoever can write to it could choose the code that we run.
bool isPrivate(const std::string& folder) {
  fs::file_status status;
  return !fs::status(folder, status) && fs::is_directory(status) && status.getUser() == geteuid() &&
         (status.permissions() & (fs::group_write | fs::others_write)) == fs::no_perms;
}

// Covers the name too, so that an entry under another's name is damaged.
std::string checksumOf(llvm::StringRef path, llvm::StringRef contents) {
  const std::uint64_t sum =
      llvm::xxh3_64bits(contents) ^ llvm::xxh3_64bits(llvm::sys::path::filename(path));
  return llvm::utohexstr(sum, true, kChecksumDigits);
}

// Removes what was used longest ago. That includes, in time, what a killed process has left.
void shrink(const llvm::StringRef folder, std::uint64_t mostBytes) {
  struct File {
    llvm::sys::TimePoint<> used;
    std::uint64_t bytes;
    std::string path;
  };
  std::vector<File> files;
  std::uint64_t total = 0;
  std::error_code error;
  for (fs::directory_iterator each(folder, error, false), end; !error && each != end;
       each.increment(error)) {
    if (const llvm::ErrorOr<fs::basic_file_status> status = each->status()) {
      files.push_back({status->getLastModificationTime(),
                       llvm::alignTo(status->getSize(), kDiskBlock), each->path()});
      total += files.back().bytes;
    }
  }
  std::ranges::sort(files, {}, &File::used);
  for (const File& file : files) {
    if (total > mostBytes && !fs::remove(file.path)) {
      total -= file.bytes;
    }
  }
}

} // namespace

std::optional<Store> Store::open() {
  const std::string home = cacheHome();
  const std::string folder = home + "/pavo";
  const std::uint64_t mostBytes = chosenBytes();
  if (home.empty() || mostBytes == 0 || fs::create_directories(folder, true, fs::owner_all) ||
      !isPrivate(folder)) {
    return std::nullopt;
  }
  return Store(folder, mostBytes);
}

Store::Store(std::string folder, std::uint64_t mostBytes)
    : folder_(std::move(folder)), mostBytes_(mostBytes), compiler_(stampOfCompiler()) {}

std::string Store::pathOf(std::string_view key) const {
  const std::string name = digestOf(compiler_ + digestOf(key));
  return folder_ + "/" + name.front() + "/" + name;
}

std::optional<std::string> Store::find(std::string_view key) const {
  const std::string path = pathOf(key);
  if (!fs::is_regular_file(path)) {
    return std::nullopt;
  }
  // Volatile, so that it is not mapped: someone may cut it short meanwhile.
  const auto file = llvm::MemoryBuffer::getFile(path, false, false, /*IsVolatile=*/true);
  if (!file || (*file)->getBufferSize() < kChecksumDigits) {
    return std::nullopt;
  }
  const llvm::StringRef contents = (*file)->getBuffer().drop_back(kChecksumDigits);
  if (!(*file)->getBuffer().ends_with(checksumOf(path, contents))) {
    return std::nullopt;
  }
  utimensat(AT_FDCWD, path.c_str(), nullptr, 0); // it has just been used
  return contents.str();
}

void Store::keep(std::string_view key, std::string_view contents) const {
  const std::string path = pathOf(key);
  const llvm::StringRef folder = llvm::sys::path::parent_path(path);
  const std::uint64_t room = mostBytes_ / kFolderCount;
  const std::uint64_t needed = llvm::alignTo(contents.size() + kChecksumDigits, kDiskBlock);
  if (needed > room || fs::create_directory(folder, true, fs::owner_all)) {
    return;
  }
  shrink(folder, room - needed);
  const std::string temporary = path + "." + std::to_string(gettid());
  int descriptor = -1;
  if (fs::openFileForWrite(temporary, descriptor, fs::CD_CreateAlways, fs::OF_None,
                           fs::owner_read | fs::owner_write)) {
    return;
  }
  llvm::raw_fd_ostream stream(descriptor, /*shouldClose=*/false);
  stream << contents << checksumOf(path, contents);
  stream.flush();
  const bool isWhole = close(descriptor) == 0 && !stream.has_error();
  stream.clear_error();
  if (!isWhole || fs::rename(temporary, path)) {
    unlink(temporary.c_str());
  }
}

} // namespace pavo::driver
