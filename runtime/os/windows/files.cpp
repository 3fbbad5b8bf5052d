#include "runtime/os/files.h"

#include "runtime/os/windows/wide.h"

#include <algorithm>
#include <vector>
#include <winternl.h>

namespace pavo::os {
namespace {

bool hasAttribute(const std::wstring& path, DWORD attribute) {
  const DWORD attributes = GetFileAttributesW(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

// Windows says less than Linux of a folder that is taken for a file, and the other way round.
Status explain(Status status, const std::wstring& path) {
  if (status == EACCES && hasAttribute(path, FILE_ATTRIBUTE_DIRECTORY)) {
    return EISDIR;
  }
  for (std::wstring above = path; status == ENOENT && above.rfind(L'\\') != std::wstring::npos;) {
    above.resize(above.rfind(L'\\'));
    if (const DWORD attributes = GetFileAttributesW(above.c_str());
        attributes != INVALID_FILE_ATTRIBUTES) {
      return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? ENOENT : ENOTDIR;
    }
  }
  return status;
}

Result<OwnedDescriptor> openPath(const char* path, DWORD access, DWORD disposition, DWORD flags) {
  const auto [wide, status] = toWidePath(path);
  if (status != 0) {
    return {.status = status};
  }
  Result<OwnedDescriptor> file =
      adopt(CreateFileW(wide.c_str(), access, kShareAll, nullptr, disposition, flags, nullptr));
  const bool refusesFolders = (flags & FILE_FLAG_BACKUP_SEMANTICS) == 0;
  file.status = file.status == ENOENT || refusesFolders ? explain(file.status, wide) : file.status;
  return file;
}

} // namespace

Result<OwnedDescriptor> openExisting(const char* path, DWORD access, LastLink lastLink) {
  const DWORD onLink = lastLink == LastLink::Describe ? FILE_FLAG_OPEN_REPARSE_POINT : 0;
  return openPath(path, access, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS | onLink);
}

bool isLink(Descriptor descriptor) {
  FILE_ATTRIBUTE_TAG_INFO info{};
  GetFileInformationByHandleEx(handleOf(descriptor), FileAttributeTagInfo, &info, sizeof info);
  return (info.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         IsReparseTagNameSurrogate(info.ReparseTag);
}

Result<FileInfo> infoAt(const char* path, LastLink lastLink) {
  const auto [file, status] = openExisting(path, FILE_READ_ATTRIBUTES, lastLink);
  return status == 0 ? infoOf(file.get()) : Result<FileInfo>{.status = status};
}

// There are no modes, only a mark that a file is read-only.
Result<FileInfo> infoOf(Descriptor descriptor) {
  HANDLE handle = handleOf(descriptor);
  if (const DWORD type = GetFileType(handle); type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE) {
    return {{.mode = kDataMode, .identity = {UINT64_MAX, std::uint64_t(HandleToLong(handle))}}};
  }
  BY_HANDLE_FILE_INFORMATION file{};
  if (GetFileInformationByHandle(handle, &file) == 0) {
    return {.status = lastStatus()};
  }
  const auto join = [](std::uint64_t high, std::uint64_t low) { return high << 32 | low; };
  const auto has = [&](DWORD attribute) { return (file.dwFileAttributes & attribute) != 0; };
  const FileKind kind = has(FILE_ATTRIBUTE_REPARSE_POINT) && isLink(descriptor) ? FileKind::Link
                        : has(FILE_ATTRIBUTE_DIRECTORY)                         ? FileKind::Folder
                                                                                : FileKind::File;
  const Mode mode = kind != FileKind::File ? 0755 : has(FILE_ATTRIBUTE_READONLY) ? 0444 : 0644;
  return {{kind, mode, static_cast<std::int64_t>(join(file.nFileSizeHigh, file.nFileSizeLow)),
           toUnixNanoseconds(file.ftLastWriteTime),
           FileIdentity{file.dwVolumeSerialNumber, join(file.nFileIndexHigh, file.nFileIndexLow)}}};
}

Result<OwnedDescriptor> openFile(const char* path, OpenMode mode) {
  constexpr DWORD kAppending = FILE_GENERIC_WRITE & ~FILE_WRITE_DATA;
  if (mode == OpenMode::Read) {
    return openPath(path, GENERIC_READ, OPEN_EXISTING, 0);
  }
  const DWORD access = mode == OpenMode::Append ? kAppending : FILE_GENERIC_WRITE;
  Result<OwnedDescriptor> file = openPath(path, access | FILE_READ_ATTRIBUTES, OPEN_ALWAYS, 0);
  // `CREATE_ALWAYS` would refuse a hidden file.
  if (HANDLE handle = handleOf(file.value.get());
      file.status == 0 && mode == OpenMode::Write && GetFileType(handle) == FILE_TYPE_DISK) {
    file.status = statusOf(SetEndOfFile(handle));
  }
  return file;
}

// Newer systems and file systems drop the name at once, even of a file that is open or read-only.
Status removeOpenFile(Descriptor descriptor) {
  HANDLE handle = handleOf(descriptor);
  constexpr auto kDispositionEx = static_cast<FILE_INFO_BY_HANDLE_CLASS>(21);
  DWORD atOnce = 0x1 | 0x2 | 0x10; // delete, as POSIX does, and ignore the read-only mark
  if (SetFileInformationByHandle(handle, kDispositionEx, &atOnce, sizeof atOnce) != 0) {
    return 0;
  }
  FILE_DISPOSITION_INFO onClose{TRUE};
  const auto remove = [&] {
    return statusOf(
        SetFileInformationByHandle(handle, FileDispositionInfo, &onClose, sizeof onClose));
  };
  const Status status = remove();
  FILE_BASIC_INFO plain{};
  plain.FileAttributes = FILE_ATTRIBUTE_NORMAL;
  return status == EACCES && SetFileInformationByHandle(handle, FileBasicInfo, &plain, sizeof plain)
             ? remove()
             : status;
}

Status removeFile(const char* path) {
  const auto [file, status] = openExisting(path, kAccessToRemove, LastLink::Describe);
  return status != 0 ? status : removeOpenFile(file.get());
}

// Only the first way can replace a file that is open, and only newer systems have it.
Status renameFile(const char* from, const char* to) {
  const auto [target, targetStatus] = toWidePath(to);
  auto [file, status] = openExisting(from, DELETE | SYNCHRONIZE, LastLink::Describe);
  if (status != 0 || targetStatus != 0) {
    return status != 0 ? status : targetStatus;
  }
  constexpr auto kRenameEx = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);
  const DWORD nameBytes = target.size() * sizeof(wchar_t);
  std::string memory(sizeof(FILE_RENAME_INFO) + nameBytes, '\0');
  auto* request = reinterpret_cast<FILE_RENAME_INFO*>(memory.data());
  request->ReplaceIfExists = 0x1 | 0x2; // the low byte of the flags: replace, as POSIX does
  request->FileNameLength = nameBytes;
  std::ranges::copy(target, request->FileName);
  if (SetFileInformationByHandle(handleOf(file.get()), kRenameEx, request, memory.size()) != 0) {
    return 0;
  }
  file.close();
  const std::wstring source = toWidePath(from).value;
  return explain(statusOf(MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING)),
                 target);
}

Result<std::string> pathOf(Descriptor descriptor) {
  const auto [path, status] = wideTextFrom([&](wchar_t* text, DWORD size) {
    return GetFinalPathNameByHandleW(handleOf(descriptor), text, size, 0);
  });
  if (status == 0) {
    return {fromWidePath(path)};
  }
  // Wine fails at a long path, but has it as the kernel's name for the file.
  constexpr std::wstring_view kPrefix = LR"(\??\)";
  std::vector<char> memory(sizeof(UNICODE_STRING) + UINT16_MAX);
  NtQueryObject(handleOf(descriptor), ObjectNameInformation, memory.data(), memory.size(), nullptr);
  const auto& counted = *reinterpret_cast<const UNICODE_STRING*>(memory.data());
  const std::wstring_view name(counted.Buffer, counted.Length / sizeof(wchar_t));
  if (!name.starts_with(kPrefix)) {
    return {.status = status};
  }
  return {fromWidePath(name.substr(kPrefix.size()))};
}

Result<std::string> resolvePath(const char* path) {
  const auto [file, status] = openExisting(path, FILE_READ_ATTRIBUTES, LastLink::Follow);
  return status == 0 ? pathOf(file.get()) : Result<std::string>{.status = status};
}

// A link that leads nowhere counts as the end.
std::string followLinks(std::string path) {
  if (infoAt(path.c_str(), LastLink::Describe).value.kind != FileKind::Link) {
    return path;
  }
  auto [resolved, status] = resolvePath(path.c_str());
  return status == 0 ? std::move(resolved) : std::move(path);
}

std::string folderOf(const std::string& path) {
  const std::size_t drive = path.size() >= 2 && path[1] == ':' ? 2 : 0;
  return path.substr(0, std::max(drive, path.find_last_of("/\\") + 1));
}

std::string withSlashes(std::string path) {
  std::ranges::replace(path, '\\', '/');
  return path;
}

} // namespace pavo::os
