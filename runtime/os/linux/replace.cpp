// The new contents go into a *draft*: a file without a name, which vanishes if the process dies.
// Only once it is complete does it get a name beside the old file, for the instant before the
// rename. Where the file system has no such files, it has that name from the start. Signals wait
// while it has.
#include "runtime/os/replace.h"

#include "runtime/os/linux/attributes.h"
#include "runtime/os/linux/calls.h"
#include "runtime/os/termination.h"

#include <algorithm>
#include <csignal>
#include <unistd.h>

namespace pavo::os {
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

// The regular file that is being replaced, open for writing.
struct OldFile {
  Descriptor descriptor;
  Stat info;
};

// Whether a draft failed for where the old file is, or whose it is. After any other failure, such
// as a full disk, to write in place would only destroy the old contents.
bool rulesOutRenaming(Status status) {
  switch (status) {
  case EBUSY:  // a mount point
  case EXDEV:  // the same
  case ENOENT: // /proc
  case EACCES: // a folder that may not be written
  case EPERM:  // a sticky folder, or a foreign group or attribute
  case EROFS:
  case EINVAL:
  case ENOTSUP:
  case ENOSYS:
  case ENAMETOOLONG:
    return true;
  default:
    return false;
  }
}

// Claims the space first and cuts the file last, so that few failures can harm the old contents.
Status overwrite(const OldFile& old, Contents& contents) {
  const TerminationDelay delay;
  const std::int64_t size = contents.expectedSize();
  if (size > old.info.st_size && fallocate(old.descriptor, 0, 0, size) != 0) {
    if (const Status status = errno; status == ENOSPC || status == EDQUOT || status == EFBIG) {
      [[maybe_unused]] const int restored = ftruncate(old.descriptor, old.info.st_size);
      return status;
    }
  }
  const auto [written, status] = contents.writeTo(old.descriptor);
  if (status != 0 || written >= std::max<std::int64_t>(size, old.info.st_size)) {
    return status;
  }
  return statusOf(ftruncate(old.descriptor, written));
}

Contents contentsOfDraft(Descriptor draft) {
  lseek(draft, 0, SEEK_SET);
  return Contents(draft);
}

struct Replacement {
  std::string path;
  mode_t mode;
  const OldFile* old; // null if nothing is to be kept

  Status run(Contents& contents) const {
    const std::string folder = folderOf(path) + ".";
    auto [draft, status] = openAt(AT_FDCWD, folder.c_str(), O_RDWR | O_TMPFILE, mode);
    return status == 0 ? throughUnnamedDraft(draft, contents) : throughNamedDraft(contents);
  }

  Status throughUnnamedDraft(OwnedDescriptor& draft, Contents& contents) const {
    if (const Status status = inherit(draft.get())) {
      return inPlaceAfter(status, contents);
    }
    if (const Status status = fill(draft.get(), contents)) {
      return status;
    }
    const std::string handle = "/proc/self/fd/" + std::to_string(draft.get());
    const SignalBlock block;
    std::string name;
    const Status linked = claimName(name, [&] {
      return statusOf(linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW));
    });
    if (linked != 0) {
      Contents copy = contentsOfDraft(draft.get());
      return throughNamedDraft(copy);
    }
    return moveIntoPlace(draft, name);
  }

  Status throughNamedDraft(Contents& contents) const {
    const SignalBlock block;
    std::string name;
    Result<OwnedDescriptor> draft;
    const Status created = claimName(name, [&] {
      draft = openAt(AT_FDCWD, name.c_str(), O_RDWR | O_CREAT | O_EXCL, mode);
      return draft.status;
    });
    if (created != 0) {
      return inPlaceAfter(created, contents);
    }
    if (const Status status = inherit(draft.value.get())) {
      unlink(name.c_str());
      return inPlaceAfter(status, contents);
    }
    if (const Status status = fill(draft.value.get(), contents)) {
      unlink(name.c_str());
      return status;
    }
    return moveIntoPlace(draft.value, name);
  }

  // Tries one `name` after another, and gives what `create` last gave.
  template <class Create>
  Status claimName(std::string& name, Create create) const {
    for (unsigned serial = getpid();; ++serial) {
      name = folderOf(path) + ".pavo-" + std::to_string(serial);
      if (const Status status = create(); status != EEXIST) {
        return status;
      }
    }
  }

  Status inherit(Descriptor draft) const {
    return old != nullptr ? inheritAttributes(draft, old->descriptor, old->info) : 0;
  }

  Status fill(Descriptor draft, Contents& contents) const {
    if (const Status status = contents.writeTo(draft).status; status != 0 || old == nullptr) {
      return status;
    }
    fchmod(draft, old->info.st_mode & ALLPERMS); // last, as a write clears set-user-ID
    const Status status = statusOf(TEMP_FAILURE_RETRY(fsync(draft)));
    return status == EINVAL ? 0 : status; // not every file system has anything to sync
  }

  Status moveIntoPlace(OwnedDescriptor& draft, const std::string& name) const {
    // Where there was no sync to report a failed write, closing does.
    Status status = old == nullptr ? draft.close() : 0;
    status = status != 0 ? status : renameFile(name.c_str(), path.c_str());
    if (status == 0) {
      return 0;
    }
    unlink(name.c_str());
    Contents copy = contentsOfDraft(draft.get());
    return inPlaceAfter(status, copy);
  }

  Status inPlaceAfter(Status failure, Contents& contents) const {
    return old != nullptr && rulesOutRenaming(failure) ? overwrite(*old, contents) : failure;
  }
};

Status replaceOpenFile(const char* path, Descriptor descriptor, Contents& contents) {
  OldFile old{descriptor, {}};
  if (fstat(descriptor, &old.info) != 0) {
    return errno;
  }
  if (!S_ISREG(old.info.st_mode)) {
    const BrokenPipesAsErrors brokenPipes;
    return contents.writeTo(descriptor).status;
  }
  // Reached through /dev/fd, a file may have no name to rename onto.
  const std::string target = followLinks(path);
  if (infoAt(target.c_str(), LastLink::Follow).value.identity != toFileInfo(old.info).identity) {
    return overwrite(old, contents);
  }
  return Replacement{target, S_IRUSR | S_IWUSR, &old}.run(contents);
}

} // namespace

Status replaceFile(const char* path, Contents& contents, Mode mode) {
  // A rename would not ask whether the file may be written.
  auto [old, status] = openAt(AT_FDCWD, path, O_WRONLY);
  if (status != 0) {
    return status == ENOENT ? createAnew(path, contents, mode) : status;
  }
  return old.close(replaceOpenFile(path, old.get(), contents));
}

Status createAnew(const char* path, Contents& contents, Mode mode) {
  return Replacement{followLinks(path), mode, nullptr}.run(contents);
}

} // namespace pavo::os
