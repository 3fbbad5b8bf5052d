#include "runtime/os/folders.h"

#include "runtime/os/clock.h"
#include "runtime/os/windows/wide.h"

#include <sddl.h>
#include <winternl.h>

namespace pavo::os {
namespace {

constexpr DWORD kAccessToList = FILE_LIST_DIRECTORY | FILE_READ_ATTRIBUTES | SYNCHRONIZE;

Result<std::vector<std::string>> namesIn(Descriptor folder) {
  if (infoOf(folder).value.kind != FileKind::Folder) {
    return {.status = ENOTDIR};
  }
  std::vector<std::string> names;
  alignas(FILE_ID_BOTH_DIR_INFO) char records[std::size_t{1} << 15];
  while (GetFileInformationByHandleEx(handleOf(folder), FileIdBothDirectoryInfo, records,
                                      sizeof records) != 0) {
    for (const char* next = records; next != nullptr;) {
      const auto* record = reinterpret_cast<const FILE_ID_BOTH_DIR_INFO*>(next);
      std::string name = fromWide({record->FileName, record->FileNameLength / sizeof(wchar_t)});
      if (name != "." && name != "..") {
        names.push_back(std::move(name));
      }
      next = record->NextEntryOffset != 0 ? next + record->NextEntryOffset : nullptr;
    }
  }
  const bool isEnd = GetLastError() == ERROR_NO_MORE_FILES || lastStatus() == ENOENT;
  return {std::move(names), isEnd ? 0 : lastStatus()};
}

// One entry of a folder that is open, so that no link on the way to it can lead elsewhere. Only the
// kernel's own interface can do that. If the entry is a link, this opens the link.
Result<OwnedDescriptor> openEntry(Descriptor folder, const std::string& name, DWORD access) {
  std::wstring wide = toWide(name).value;
  const auto bytes = static_cast<USHORT>(wide.size() * sizeof(wchar_t));
  UNICODE_STRING counted{bytes, bytes, wide.data()};
  OBJECT_ATTRIBUTES object{};
  InitializeObjectAttributes(&object, &counted, 0, handleOf(folder), nullptr);
  HANDLE handle = nullptr;
  IO_STATUS_BLOCK outcome{};
  const NTSTATUS result = NtOpenFile(&handle, access, &object, &outcome, kShareAll,
                                     FILE_OPEN_REPARSE_POINT | FILE_SYNCHRONOUS_IO_NONALERT);
  if (!NT_SUCCESS(result)) {
    return {.status = statusOfError(RtlNtStatusToDosError(result))};
  }
  return adopt(handle);
}

// Wine shows a symbolic link of Linux as what it leads to, and would remove that. `path` is the
// name by which the entry was opened.
bool isLinkThatWineHides(Descriptor entry, const std::string& path) {
  static const bool isWine = GetProcAddress(GetModuleHandleW(L"ntdll"), "wine_get_version");
  if (!isWine) {
    return false;
  }
  const std::string folder = folderOf(path);
  const Result<std::string> real = resolvePath((folder + ".").c_str());
  const std::string expected =
      real.value + (real.value.ends_with('/') ? "" : "/") + path.substr(folder.size());
  return _wcsicmp(toWide(expected).value.c_str(), toWide(pathOf(entry).value).value.c_str()) != 0;
}

// Removes a tree, depth first. What someone else removes meanwhile is no failure.
class TreeRemover {
public:
  // `path` follows the work, and so names the culprit after a failure.
  explicit TreeRemover(std::string& path) : path_(path) {}

  Status run(OwnedDescriptor root) {
    Status status = enter(std::move(root));
    while (status == 0 && !levels_.empty()) {
      status = levels_.back().names.empty() ? leave() : enterNext();
    }
    return status;
  }

private:
  struct Level {
    OwnedDescriptor entry;
    std::vector<std::string> names; // still to remove; none unless it is a real folder
  };

  Status enter(OwnedDescriptor entry) {
    if (isLinkThatWineHides(entry.get(), path_)) {
      return ELOOP;
    }
    Result<std::vector<std::string>> names;
    if (infoOf(entry.get()).value.kind == FileKind::Folder) {
      const auto [listable, status] = openEntry(entry.get(), "", kAccessToList);
      names = status == 0 ? namesIn(listable.get()) : decltype(names){.status = status};
    }
    levels_.push_back({std::move(entry), std::move(names.value)});
    return names.status;
  }

  Status enterNext() {
    Level& level = levels_.back();
    const std::string name = std::move(level.names.back());
    level.names.pop_back();
    auto [entry, status] = openEntry(level.entry.get(), name, kAccessToRemove);
    if (status == ENOENT) {
      return 0;
    }
    path_ += '/' + name;
    return status == 0 ? enter(std::move(entry)) : status;
  }

  Status leave() {
    if (const Status status = removeOpenFile(levels_.back().entry.get())) {
      return status;
    }
    levels_.pop_back();
    if (!levels_.empty()) {
      path_.resize(path_.rfind('/'));
    }
    return 0;
  }

  std::string& path_;
  std::vector<Level> levels_;
};

Status createFolderWith(const char* path, SECURITY_ATTRIBUTES* security) {
  const auto [wide, status] = toWidePath(path);
  if (status != 0 || CreateDirectoryW(wide.c_str(), security) != 0) {
    return status;
  }
  const Status failure = lastStatus();
  const Status found = infoAt(path, LastLink::Describe).status;
  return found == 0 ? EEXIST : found == ENOTDIR ? found : failure;
}

} // namespace

Result<std::string> workingFolder() {
  const auto [path, status] =
      wideTextFrom([](wchar_t* text, DWORD size) { return GetCurrentDirectoryW(size, text); });
  return {fromWidePath(path), status};
}

Status createFolder(const char* path) {
  return createFolderWith(path, nullptr);
}

std::string folderForTemporaries() {
  return fromWidePath(
      wideTextFrom([](wchar_t* text, DWORD size) { return GetTempPathW(size, text); }).value);
}

Result<std::string> createPrivateFolder(const std::string& parent) {
  // It inherits no rights, and gives all to its owner and to the system.
  constexpr const wchar_t* kRights = L"D:P(A;OICI;FA;;;OW)(A;OICI;FA;;;SY)";
  SECURITY_ATTRIBUTES security{sizeof security, nullptr, FALSE};
  if (ConvertStringSecurityDescriptorToSecurityDescriptorW(
          kRights, SDDL_REVISION_1, &security.lpSecurityDescriptor, nullptr) == 0) {
    return {.status = lastStatus()};
  }
  Result<std::string> folder{.status = EEXIST};
  while (folder.status == EEXIST) {
    folder.value = parent + (parent.ends_with('/') ? "" : "/") + "pavo-" +
                   std::to_string(randomBits() & UINT32_MAX);
    folder.status = createFolderWith(folder.value.c_str(), &security);
  }
  LocalFree(security.lpSecurityDescriptor);
  return folder;
}

Result<std::vector<std::string>> listFolder(const char* path) {
  const auto [folder, status] = openExisting(path, kAccessToList, LastLink::Follow);
  if (status != 0) {
    return {.status = status};
  }
  return namesIn(folder.get());
}

Result<std::vector<FolderEntry>> describeFolder(const std::string& path,
                                                std::optional<FileIdentity> expected) {
  const auto [folder, openStatus] = openExisting(path.c_str(), kAccessToList, LastLink::Describe);
  if (openStatus != 0) {
    return {.status = openStatus};
  }
  if (expected && infoOf(folder.get()).value.identity != *expected) {
    return {.status = ENOENT};
  }
  auto [names, status] = namesIn(folder.get());
  std::vector<FolderEntry> entries;
  for (std::string& name : names) {
    const auto [entry, found] = openEntry(folder.get(), name, FILE_READ_ATTRIBUTES | SYNCHRONIZE);
    entries.push_back(
        {std::move(name), found == 0 ? infoOf(entry.get()) : Result<FileInfo>{.status = found}});
  }
  return {std::move(entries), status};
}

Status removeTree(std::string& path) {
  path = withSlashes(std::move(path));
  std::string bare = path.substr(0, path.find_last_not_of('/') + 1);
  // Windows drops the dots and spaces that a name ends in.
  if (bare.find_first_not_of(". ", folderOf(bare).size()) == std::string::npos) {
    return path.empty() ? ENOENT : EINVAL;
  }
  auto [root, status] = openExisting(bare.c_str(), kAccessToRemove, LastLink::Describe);
  if (status == 0 && (status = TreeRemover(bare).run(std::move(root))) != 0) {
    path = std::move(bare);
  }
  return status;
}

} // namespace pavo::os
