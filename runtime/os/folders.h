// Folders, and trees of them.
#pragma once

#include "runtime/os/files.h"

#include <optional>
#include <vector>

namespace pavo::os {

Result<std::string> workingFolder();

[[nodiscard]] Status createFolder(const char* path);

// Where the user wants temporary files.
std::string folderForTemporaries();
// A new folder in `parent`, which only this user may enter.
Result<std::string> createPrivateFolder(const std::string& parent);

// In no order, and without `.` and `..`.
Result<std::vector<std::string>> listFolder(const char* path);

struct FolderEntry {
  std::string name;
  Result<FileInfo> info; // of a link itself
};

// The same entries, each with what it is. `path` may have any length, and must not end in a link.
// If it no longer leads to the `expected` folder, that counts as missing.
Result<std::vector<FolderEntry>> describeFolder(const std::string& path,
                                                std::optional<FileIdentity> expected);

// Removes what `path` names, and all below it. It follows no link, even if one takes the place of a
// folder meanwhile. It stops at the first failure, and makes `path` that of the culprit.
[[nodiscard]] Status removeTree(std::string& path);

} // namespace pavo::os
