// The new contents go into a file without a name, which vanishes if the process dies. Only once it
// is complete does it get a name beside the old file, for the instant before the rename. Where the
// file system has no such files, it has that name from the start. Signals wait while it has.
#include "runtime/system/replace.h"

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <fcntl.h>
#include <optional>
#include <unistd.h>

namespace pavo::io {
namespace {

class SignalBlock {
public:
  SignalBlock() {
    sigset_t all;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV); // or a stack overflow would go unreported
    sigprocmask(SIG_BLOCK, &all, &previous_);
  }
  SignalBlock(const SignalBlock&) = delete;
  ~SignalBlock() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

private:
  sigset_t previous_;
};

// Up to and including the last slash.
std::string folderOf(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

struct Replacement {
  const std::string& path;
  std::string_view contents;
  mode_t mode;
  const FileInfo* old;

  Status run() const {
    const std::optional<Status> status = throughUnnamedFile();
    return status ? *status : throughNamedFile();
  }

  // Nothing if the system cannot do that.
  std::optional<Status> throughUnnamedFile() const {
    const int descriptor = openFile((folderOf(path) + ".").c_str(), O_WRONLY | O_TMPFILE, mode);
    if (descriptor < 0) {
      return std::nullopt;
    }
    if (const Status status = fill(descriptor)) {
      return closeAfter(descriptor, status);
    }
    const std::string handle = "/proc/self/fd/" + std::to_string(descriptor);
    const SignalBlock block;
    std::string name;
    const int linked = claimName(name, [&] {
      return linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW);
    });
    const Status status = closeAfter(descriptor, 0);
    return linked < 0 ? std::nullopt : std::optional(renameOrRemove(name, status));
  }

  Status throughNamedFile() const {
    const SignalBlock block;
    std::string name;
    const int descriptor =
        claimName(name, [&] { return openFile(name.c_str(), O_WRONLY | O_CREAT | O_EXCL, mode); });
    return descriptor < 0 ? errno : renameOrRemove(name, closeAfter(descriptor, fill(descriptor)));
  }

  // Tries one `name` after another, and gives what the system call in `create` last gave.
  template <class Create>
  int claimName(std::string& name, Create create) const {
    for (unsigned serial = getpid();; ++serial) {
      name = folderOf(path) + ".pavo-" + std::to_string(serial);
      if (const int result = create(); result >= 0 || errno != EEXIST) {
        return result;
      }
    }
  }

  Status fill(int descriptor) const {
    if (const Status status = writeAll(descriptor, contents); status != 0 || old == nullptr) {
      return status;
    }
    // Only root may give a file away, but a member may keep its group. Both clear set-user-ID.
    [[maybe_unused]] const bool keptGroup = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                                            fchown(descriptor, -1, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & ALLPERMS);
    const Status status = statusOf(static_cast<int>(TEMP_FAILURE_RETRY(fsync(descriptor))));
    return status == EINVAL ? 0 : status; // not every file system has anything to sync
  }

  Status renameOrRemove(const std::string& name, Status earlier) const {
    const Status status =
        earlier != 0 ? earlier : statusOf(std::rename(name.c_str(), path.c_str()));
    if (status != 0) {
      unlink(name.c_str());
    }
    return status;
  }
};

} // namespace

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

Status writeBesideAndRename(const std::string& path, std::string_view contents, mode_t mode) {
  return Replacement{path, contents, mode, nullptr}.run();
}

Status writeBesideAndRename(const std::string& path, std::string_view contents,
                            const FileInfo& old) {
  return Replacement{path, contents, S_IRUSR | S_IWUSR, &old}.run();
}

} // namespace pavo::io
