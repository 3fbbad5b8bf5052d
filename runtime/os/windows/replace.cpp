// The new contents go into a *draft* beside the old file, which a rename then puts in its place.
#include "runtime/os/replace.h"

#include "runtime/os/termination.h"
#include "runtime/os/windows/wide.h"

#include <vector>

namespace pavo::os {
namespace {

// What a draft has from its start, so that it is never open to more people than the old file.
struct Heritage {
  std::vector<char> security; // empty for the usual
  DWORD attributes = 0;
  bool replacesFile = false;
};

Heritage heritageOf(Descriptor old) {
  constexpr DWORD kKept = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_ENCRYPTED |
                          FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
  HANDLE handle = handleOf(old);
  BY_HANDLE_FILE_INFORMATION info{};
  GetFileInformationByHandle(handle, &info);
  DWORD size = 0;
  GetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<char> security(size);
  // Some file systems have no access control.
  if (GetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, security.data(), size, &size) ==
      0) {
    security.clear();
  }
  return {std::move(security), info.dwFileAttributes & kKept, true};
}

// Sets `name` to one that no file had.
Result<OwnedDescriptor> createDraft(const std::string& folder, Heritage& heritage,
                                    std::string& name) {
  SECURITY_ATTRIBUTES security{
      sizeof security, heritage.security.empty() ? nullptr : heritage.security.data(), FALSE};
  for (DWORD serial = GetCurrentProcessId();; ++serial) {
    name = folder + ".pavo-" + std::to_string(serial);
    const auto [wide, status] = toWidePath(name);
    if (status != 0) {
      return {.status = status};
    }
    Result<OwnedDescriptor> draft = adopt(CreateFileW(wide.c_str(), GENERIC_WRITE, 0, &security,
                                                      CREATE_NEW, heritage.attributes, nullptr));
    if (draft.status != EEXIST) {
      return draft;
    }
  }
}

Status throughDraft(const char* path, Contents& contents, Heritage heritage) {
  const TerminationDelay delay;
  const std::string target = followLinks(path);
  std::string name;
  auto [draft, status] = createDraft(folderOf(target), heritage, name);
  if (status != 0) {
    return status;
  }
  status = contents.writeTo(draft.get()).status;
  if (status == 0 && heritage.replacesFile) {
    status = statusOf(FlushFileBuffers(handleOf(draft.get())));
  }
  status = draft.close(status);
  status = status != 0 ? status : renameFile(name.c_str(), target.c_str());
  if (status != 0) {
    static_cast<void>(removeFile(name.c_str()));
  }
  return status;
}

} // namespace

Status replaceFile(const char* path, Contents& contents, Mode mode) {
  // A rename would not ask whether the file may be written.
  auto [old, status] = openExisting(path, GENERIC_WRITE | FILE_READ_ATTRIBUTES, LastLink::Follow);
  if (status == ENOENT) {
    return createAnew(path, contents, mode);
  }
  if (infoAt(path, LastLink::Follow).value.kind == FileKind::Folder) {
    return EISDIR;
  }
  if (status != 0) {
    return status;
  }
  if (GetFileType(handleOf(old.get())) != FILE_TYPE_DISK) {
    return old.close(contents.writeTo(old.get()).status);
  }
  Heritage heritage = heritageOf(old.get());
  old.close();
  return throughDraft(path, contents, std::move(heritage));
}

Status createAnew(const char* path, Contents& contents, Mode) {
  return *path == '\0' ? ENOENT : throughDraft(path, contents, {});
}

} // namespace pavo::os
