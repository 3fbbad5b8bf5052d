// What the files of this folder share.
#pragma once

#include "runtime/os/files.h"

#include <fcntl.h>
#include <sys/stat.h>

namespace pavo::os {

using Stat = struct stat;

// Of the system call that has just given `result`.
inline Status statusOf(long result) {
  return result < 0 ? errno : 0;
}

// After a call that waits has failed: whether a signal interrupted it, and it is to go on.
bool shouldResumeWait();

// Takes what a call that makes a descriptor has just given. If a standard stream is closed, the new
// descriptor gets its number, and so is moved: or else `print` would write to it.
Result<OwnedDescriptor> adopt(int result);

// No child inherits the descriptor.
Result<OwnedDescriptor> openAt(int folder, const char* path, int flags, mode_t mode = kDataMode);

FileInfo toFileInfo(const Stat& file);

// Each is `NAME=VALUE`.
std::span<const char* const> environmentEntries();

} // namespace pavo::os
