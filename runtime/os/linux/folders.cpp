// A tree may be deeper than a path is long, and than there are descriptors. So nothing here holds
// more than two folders open, and whatever is opened anew is checked to be the same folder.
#include "runtime/os/folders.h"

#include "runtime/os/environment.h"
#include "runtime/os/linux/calls.h"

#include <cstddef>
#include <cstdlib>
#include <dirent.h>
#include <unistd.h>

namespace pavo::os {
namespace {

// Fails with ENOTDIR if the last part of `path` is a link.
Result<OwnedDescriptor> openFolder(int from, const char* path) {
  return openAt(from, path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
}

// Goes in stages, each short enough for the kernel.
Result<OwnedDescriptor> openDistantFolder(std::string_view path) {
  OwnedDescriptor reached;
  const auto start = [&] { return reached.isOpen() ? reached.get() : AT_FDCWD; };
  while (path.size() >= kPathLimit) {
    const std::size_t length = path.rfind('/', kPathLimit - 2) + 1;
    const std::string stage(path.substr(0, length));
    auto [next, status] = openAt(start(), stage.c_str(), O_PATH | O_DIRECTORY);
    if (status != 0) {
      return {.status = status};
    }
    reached = std::move(next);
    path.remove_prefix(length);
  }
  return openFolder(start(), std::string(path).c_str());
}

bool isFolderWith(FileIdentity identity, Descriptor folder) {
  return infoOf(folder).value.identity == identity;
}

Result<std::vector<std::string>> namesIn(Descriptor folder) {
  std::vector<std::string> names;
  alignas(dirent64) char records[std::size_t{1} << 15];
  while (true) {
    const ssize_t size = getdents64(folder, records, sizeof records);
    if (size <= 0) {
      return {std::move(names), statusOf(size)};
    }
    for (const char* next = records; next < records + size;) {
      const auto* record = reinterpret_cast<const dirent64*>(next);
      const std::string_view name = next + offsetof(dirent64, d_name);
      if (name != "." && name != "..") {
        names.emplace_back(name);
      }
      next += record->d_reclen;
    }
  }
}

// Empties a folder, depth first. Each step names one entry of a folder that is open, so no link on
// the way to it can lead elsewhere. What someone else removes meanwhile is no failure.
class FolderEmptier {
public:
  // `path` follows the work, and so names the culprit after a failure.
  explicit FolderEmptier(std::string& path) : path_(path) {}

  Status run(OwnedDescriptor root) {
    Status status = enter(std::move(root));
    while (status == 0 && (levels_.size() > 1 || !levels_.back().names.empty())) {
      status = levels_.back().names.empty() ? leave() : removeNext();
    }
    return status;
  }

private:
  struct Level {
    FileIdentity identity;
    std::vector<std::string> names; // still to remove, the last one first
  };

  Status enter(OwnedDescriptor folder) {
    auto [names, status] = namesIn(folder.get());
    levels_.push_back({infoOf(folder.get()).value.identity, std::move(names)});
    current_ = std::move(folder);
    return status;
  }

  Status removeNext() {
    const std::string& name = levels_.back().names.back();
    path_ += '/';
    path_ += name;
    const Status status = statusOf(unlinkat(current_.get(), name.c_str(), 0));
    if (status != EISDIR) {
      return finishEntry(status);
    }
    // An empty folder need not be readable.
    if (unlinkat(current_.get(), name.c_str(), AT_REMOVEDIR) == 0) {
      return finishEntry(0);
    }
    auto [folder, openStatus] = openFolder(current_.get(), name.c_str());
    return openStatus == 0 ? enter(std::move(folder)) : finishEntry(openStatus);
  }

  Status leave() {
    levels_.pop_back();
    auto [parent, status] = openFolder(current_.get(), "..");
    if (status != 0) {
      return status;
    }
    if (!isFolderWith(levels_.back().identity, parent.get())) {
      return ENOENT; // the folder has been moved, perhaps out of the tree
    }
    current_ = std::move(parent);
    const std::string& name = levels_.back().names.back();
    return finishEntry(statusOf(unlinkat(current_.get(), name.c_str(), AT_REMOVEDIR)));
  }

  Status finishEntry(Status status) {
    if (status != 0 && status != ENOENT) {
      return status;
    }
    levels_.back().names.pop_back();
    path_.resize(path_.rfind('/'));
    return 0;
  }

  std::string& path_;
  std::vector<Level> levels_;
  OwnedDescriptor current_;
};

} // namespace

Result<std::string> workingFolder() {
  char* path = getcwd(nullptr, 0);
  if (path == nullptr) {
    return {.status = errno};
  }
  Result<std::string> result{path};
  std::free(path);
  return result;
}

Status createFolder(const char* path) {
  return statusOf(mkdir(path, ACCESSPERMS));
}

std::string folderForTemporaries() {
  const std::string_view wanted = environmentVariable("TMPDIR").value_or("");
  return std::string(wanted.empty() ? "/tmp" : wanted);
}

Result<std::string> createPrivateFolder(const std::string& parent) {
  std::string path = parent + (parent.ends_with('/') ? "" : "/") + "pavo-XXXXXX";
  if (mkdtemp(path.data()) == nullptr) {
    return {.status = errno};
  }
  return {std::move(path)};
}

Result<std::vector<std::string>> listFolder(const char* path) {
  const auto [folder, status] = openAt(AT_FDCWD, path, O_RDONLY | O_DIRECTORY);
  if (status != 0) {
    return {.status = status};
  }
  return namesIn(folder.get());
}

Result<std::vector<FolderEntry>> describeFolder(const std::string& path,
                                                std::optional<FileIdentity> expected) {
  const auto [folder, openStatus] = openDistantFolder(path);
  if (openStatus != 0) {
    return {.status = openStatus};
  }
  if (expected && !isFolderWith(*expected, folder.get())) {
    return {.status = ENOENT};
  }
  auto [names, status] = namesIn(folder.get());
  std::vector<FolderEntry> entries;
  entries.reserve(names.size());
  for (std::string& name : names) {
    Stat file{};
    const Status found = statusOf(fstatat(folder.get(), name.c_str(), &file, AT_SYMLINK_NOFOLLOW));
    entries.push_back({std::move(name), {toFileInfo(file), found}});
  }
  return {std::move(entries), status};
}

Status removeTree(std::string& path) {
  // With a slash at its end, the name of a link would stand for where it leads.
  std::string bare = path.substr(0, path.find_last_not_of('/') + 1);
  const std::string folder = folderOf(bare);
  const std::string name = bare.substr(folder.size());
  if (name.empty() || name == "." || name == "..") {
    return path.empty() ? ENOENT : EINVAL;
  }
  const auto [parent, status] = openAt(AT_FDCWD, (folder + ".").c_str(), O_PATH | O_DIRECTORY);
  if (status != 0) {
    return status;
  }
  auto [root, rootStatus] = openFolder(parent.get(), name.c_str());
  if (rootStatus == ENOTDIR || rootStatus == ELOOP) {
    return statusOf(unlinkat(parent.get(), name.c_str(), 0));
  }
  if (rootStatus == 0) {
    if (const Status failure = FolderEmptier(bare).run(std::move(root))) {
      path = std::move(bare);
      return failure;
    }
  }
  const Status removed = statusOf(unlinkat(parent.get(), name.c_str(), AT_REMOVEDIR));
  return removed != 0 && rootStatus != 0 ? rootStatus : removed;
}

} // namespace pavo::os
