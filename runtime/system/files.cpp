// Whole files and folders. What is no regular file, such as a device, is written in place.
#include "runtime/system/files.h"

#include "runtime/system/output.h"
#include "runtime/system/replace.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <dirent.h>
#include <fcntl.h>
#include <optional>
#include <sys/stat.h>
#include <unistd.h>

namespace pavo::io {
namespace {

bool isSameFile(const FileInfo& one, const FileInfo& other) {
  return one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

// Stdout or stderr, if `path` is another name for it. Opened anew, it would have an offset of its
// own, and the two would overwrite each other.
std::optional<int> standardStreamAt(const char* path) {
  FileInfo file{};
  if (stat(path, &file) != 0) {
    return std::nullopt;
  }
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (FileInfo stream{}; fstat(descriptor, &stream) == 0 && isSameFile(file, stream)) {
      return descriptor;
    }
  }
  return std::nullopt;
}

Status writeToStream(int descriptor, std::string_view contents) {
  flush();
  return writeAll(descriptor, contents);
}

// A named pipe whose reader has gone is an error to catch, and not the end of the program.
Status writeAndClose(int descriptor, std::string_view contents) {
  const auto handler = std::signal(SIGPIPE, SIG_IGN);
  const Status status = writeAll(descriptor, contents);
  std::signal(SIGPIPE, handler);
  return closeAfter(descriptor, status);
}

} // namespace

Status readFile(const char* path, Buffer& out) {
  const int descriptor = openFile(path, O_RDONLY);
  if (descriptor < 0) {
    return errno;
  }
  if (isatty(descriptor) != 0) {
    flush();
  }
  return closeAfter(descriptor, readToEnd(descriptor, out));
}

Status replaceFile(const char* path, std::string_view contents) {
  if (const std::optional<int> stream = standardStreamAt(path)) {
    return writeToStream(*stream, contents);
  }
  const std::string target = followLinks(path);
  // A rename would not ask whether the file may be written.
  const int descriptor = openFile(path, O_WRONLY);
  if (descriptor < 0) {
    return errno == ENOENT ? writeBesideAndRename(target, contents, kDataMode) : errno;
  }
  FileInfo old{};
  if (fstat(descriptor, &old) != 0) {
    return closeAfter(descriptor, errno);
  }
  if (S_ISREG(old.st_mode)) {
    if (FileInfo named{}; stat(target.c_str(), &named) == 0 && isSameFile(old, named)) {
      close(descriptor);
      return writeBesideAndRename(target, contents, old);
    }
    // Reached through /dev/fd, a file may have no name to rename onto.
    if (ftruncate(descriptor, 0) != 0) {
      return closeAfter(descriptor, errno);
    }
  }
  return writeAndClose(descriptor, contents);
}

Status appendToFile(const char* path, std::string_view contents) {
  if (const std::optional<int> stream = standardStreamAt(path)) {
    return writeToStream(*stream, contents);
  }
  const int descriptor = openFile(path, O_WRONLY | O_CREAT | O_APPEND);
  return descriptor < 0 ? errno : writeAndClose(descriptor, contents);
}

Status findFile(const char* path) {
  FileInfo file{};
  return statusOf(stat(path, &file));
}

Status removeFile(const char* path) {
  return statusOf(std::remove(path));
}

Status createFolder(const char* path) {
  return statusOf(mkdir(path, 0777));
}

Status listFolder(const char* path, std::vector<std::string>& names) {
  DIR* folder = opendir(path);
  if (folder == nullptr) {
    return errno;
  }
  while (true) {
    errno = 0; // the only way to tell a failure from the end
    const dirent* entry = readdir(folder);
    if (entry == nullptr) {
      const Status status = errno;
      closedir(folder);
      return status;
    }
    if (const std::string_view name = entry->d_name; name != "." && name != "..") {
      names.emplace_back(name);
    }
  }
}

} // namespace pavo::io
