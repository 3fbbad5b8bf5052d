#include "runtime/os/files.h"

#include "runtime/os/linux/calls.h"

#include <climits>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <unistd.h>

namespace pavo::os {
namespace {

static_assert(kPathLimit == PATH_MAX);

FileKind kindOf(mode_t mode) {
  return S_ISREG(mode)   ? FileKind::File
         : S_ISDIR(mode) ? FileKind::Folder
         : S_ISLNK(mode) ? FileKind::Link
                         : FileKind::Other;
}

std::int64_t saturatedNanoseconds(timespec time) {
  using Limits = std::numeric_limits<std::int64_t>;
  std::int64_t total = 0;
  if (__builtin_mul_overflow(time.tv_sec, 1'000'000'000, &total) ||
      __builtin_add_overflow(total, time.tv_nsec, &total)) {
    return time.tv_sec < 0 ? Limits::min() : Limits::max();
  }
  return total;
}

} // namespace

FileInfo toFileInfo(const Stat& file) {
  return {kindOf(file.st_mode), file.st_mode & ALLPERMS, file.st_size,
          saturatedNanoseconds(file.st_mtim), FileIdentity{file.st_dev, file.st_ino}};
}

// Opening a named pipe waits, and so can be interrupted.
Result<OwnedDescriptor> openAt(int folder, const char* path, int flags, mode_t mode) {
  while (true) {
    const int result = openat(folder, path, flags | O_CLOEXEC | O_NOCTTY, mode);
    if (result >= 0 || !shouldResumeWait()) {
      return adopt(result);
    }
  }
}

Result<FileInfo> infoAt(const char* path, LastLink lastLink) {
  Stat file{};
  const int flags = lastLink == LastLink::Follow ? 0 : AT_SYMLINK_NOFOLLOW;
  const Status status = statusOf(fstatat(AT_FDCWD, path, &file, flags));
  return {toFileInfo(file), status};
}

Result<FileInfo> infoOf(Descriptor descriptor) {
  Stat file{};
  const Status status = statusOf(fstat(descriptor, &file));
  return {toFileInfo(file), status};
}

Result<OwnedDescriptor> openFile(const char* path, OpenMode mode) {
  if (mode == OpenMode::Read) {
    return openAt(AT_FDCWD, path, O_RDONLY);
  }
  const int start = mode == OpenMode::Append ? O_APPEND : O_TRUNC;
  return openAt(AT_FDCWD, path, O_WRONLY | O_CREAT | start);
}

Status removeFile(const char* path) {
  return statusOf(std::remove(path));
}

Status renameFile(const char* from, const char* to) {
  return statusOf(std::rename(from, to));
}

Result<std::string> resolvePath(const char* path) {
  char resolved[PATH_MAX];
  if (realpath(path, resolved) == nullptr) {
    return {.status = errno};
  }
  return {resolved};
}

std::string followLinks(std::string path) {
  constexpr int kMostLinks = 40; // as in the kernel
  char target[PATH_MAX];
  for (int i = 0; i < kMostLinks; ++i) {
    const ssize_t length = readlink(path.c_str(), target, sizeof target);
    if (length <= 0) {
      break;
    }
    path = (target[0] == '/' ? "" : folderOf(path)) + std::string(target, length);
  }
  return path;
}

std::string folderOf(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

std::string withSlashes(std::string path) {
  return path;
}

} // namespace pavo::os
