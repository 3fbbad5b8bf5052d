// A file is replaced by writing a new one beside it and renaming that, so that neither a full disk
// nor a kill leaves half of one.
#include "runtime/io/files.h"

#include "runtime/io/output.h"

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <dirent.h>
#include <fcntl.h>
#include <optional>
#include <sys/stat.h>
#include <unistd.h>

namespace pavo::io {
namespace {

using FileInfo = struct stat;

Status statusOf(int result) {
  return result < 0 ? errno : 0;
}

// Opening a named pipe waits, and so can be interrupted.
int openFile(const char* path, int flags, mode_t mode = 0666) {
  return static_cast<int>(TEMP_FAILURE_RETRY(open(path, flags | O_CLOEXEC | O_NOCTTY, mode)));
}

// Some file systems report a failed write only now.
Status closeAfter(int descriptor, Status earlier) {
  const Status status = statusOf(close(descriptor));
  return earlier != 0 || status == EINTR ? earlier : status;
}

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

// Up to and including the last slash.
std::string folderOf(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

// Unlike `realpath`, also finds where a link to a missing file points.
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

void copyPermissions(int descriptor, const FileInfo& old) {
  // Only root may give a file away, but a member may keep its group. Both clear set-user-ID.
  [[maybe_unused]] const bool keptGroup =
      fchown(descriptor, old.st_uid, old.st_gid) == 0 || fchown(descriptor, -1, old.st_gid) == 0;
  fchmod(descriptor, old.st_mode & ALLPERMS);
}

Status writeBesideAndRename(const std::string& path, std::string_view contents,
                            const FileInfo* old) {
  const std::string stem = folderOf(path) + ".pavo-" + std::to_string(getpid()) + "-";
  std::string temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = stem + std::to_string(attempt);
    descriptor = openFile(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL, old ? 0600 : 0666);
    if (descriptor < 0 && errno != EEXIST) {
      return errno;
    }
  }
  Status status = writeAll(descriptor, contents);
  if (old != nullptr) {
    copyPermissions(descriptor, *old);
  }
  status = closeAfter(descriptor, status);
  if (status == 0) {
    status = statusOf(std::rename(temporary.c_str(), path.c_str()));
  }
  if (status != 0) {
    unlink(temporary.c_str());
  }
  return status;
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
    return errno == ENOENT ? writeBesideAndRename(target, contents, nullptr) : errno;
  }
  FileInfo old{};
  if (fstat(descriptor, &old) != 0) {
    return closeAfter(descriptor, errno);
  }
  if (S_ISREG(old.st_mode)) {
    if (FileInfo named{}; stat(target.c_str(), &named) == 0 && isSameFile(old, named)) {
      close(descriptor);
      return writeBesideAndRename(target, contents, &old);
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
