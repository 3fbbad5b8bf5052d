// The effects on folders. Names are sorted once they are escaped, and as UTF-8, which is the order
// of strings.
#include "runtime/os/folders.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/file_info.h"
#include "runtime/builtins/iterator.h"
#include "runtime/builtins/support.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/text.h"

#include <algorithm>
#include <functional>

namespace pavo::builtins {
namespace {

Value listFolder(Value path) {
  auto [names, status] = resultAtPath(path, os::listFolder);
  if (status != 0) {
    return ioError(path, status);
  }
  std::ranges::transform(names, names.begin(), escapeName);
  std::ranges::sort(names);
  GcVector<Value> strings(names.size());
  std::ranges::transform(names, strings.begin(), text::makeString);
  return seq::fromItems(Kind::Array, strings);
}

// Reads a folder whole, at the step after it has given that folder. So it holds no descriptor
// between steps, and the program may remove a folder that it has just been given. After a failure
// it goes on with the next entry.
class Walk {
public:
  // Lets the next steps give the entries of that folder.
  os::Status enter(Value path, std::optional<os::FileIdentity> expected) {
    const std::string name = os::withSlashes(nameForSystem(path));
    os::Result<std::vector<os::FolderEntry>> listing;
    const os::Status status = onFileSystem([&] {
      listing = os::describeFolder(name, expected);
      return listing.status;
    });
    if (status != 0) {
      return status;
    }
    for (os::FolderEntry& entry : listing.value) {
      entry.name = escapeName(entry.name);
    }
    std::ranges::sort(listing.value, std::greater(), &os::FolderEntry::name);
    std::string full = os::withSlashes(text::toStdString(path)) + (name.ends_with('/') ? "" : "/");
    const std::size_t prefix = full.size();
    for (const os::FolderEntry& entry : listing.value) {
      full.replace(prefix, std::string::npos, entry.name);
      if (!isGone(entry.info.status)) {
        waiting_.push_back({text::makeString(full).shared(), entry.info});
      }
    }
    return 0;
  }

  std::optional<Value> next() {
    if (const Entry last = std::exchange(latest_, {}); last.isFolder()) {
      const os::Status status = enter(last.path, last.info.value.identity);
      if (status != 0 && !isGone(status)) {
        return ioError(last.path, status);
      }
    }
    if (waiting_.empty()) {
      return std::nullopt;
    }
    latest_ = std::exchange(waiting_.back(), {});
    waiting_.pop_back();
    const auto& [file, status] = latest_.info;
    return status == 0 ? makePair({latest_.path, describeFile(file)})
                       : ioError(latest_.path, status);
  }

private:
  struct Entry {
    Value path;
    os::Result<os::FileInfo> info;

    bool isFolder() const { return info.status == 0 && info.value.kind == os::FileKind::Folder; }
  };

  // It has been removed or replaced since it was listed.
  static bool isGone(os::Status status) { return status == ENOENT || status == ENOTDIR; }

  GcVector<Entry> waiting_; // the next one last
  Entry latest_;
};

Value walkFolder(Value path) {
  Walk walk;
  os::Status status = pathForSystem(path).status;
  status = status != 0 ? status : walk.enter(path, std::nullopt);
  return status == 0 ? makeIterator(std::move(walk)) : ioError(path, status);
}

Value removeTree(Value path) {
  std::string culprit;
  const os::Status status = atPath(path, [&](const char* name) {
    culprit = name;
    return os::removeTree(culprit);
  });
  return nilOrError(culprit.empty() ? path : stringFromSystem(culprit), status);
}

Value makeTemporaryFolder() {
  const std::string parent = os::folderForTemporaries();
  const auto [path, status] = os::createPrivateFolder(parent);
  return status == 0 ? stringFromSystem(path) : ioError(stringFromSystem(parent), status);
}

Value workingFolder() {
  const auto [path, status] = os::workingFolder();
  return status == 0 ? stringFromSystem(path) : ioError(text::makeString("."), status);
}

} // namespace

PAVO_DEFINE(DirList, listFolder);
PAVO_DEFINE(DirCreate, [](Value path) { return nilOrError(path, atPath(path, os::createFolder)); });
PAVO_DEFINE(DirWalk, walkFolder);
PAVO_DEFINE(DirRemoveAll, removeTree);
PAVO_DEFINE(DirTemp, makeTemporaryFolder);
PAVO_DEFINE(Cwd, workingFolder);

} // namespace pavo::builtins
