// What the files of this folder share.
#pragma once

#include "runtime/os/files.h"

#include <windows.h>

namespace pavo::os {

// Of the call that has just failed.
Status lastStatus();
Status statusOfError(DWORD error);

inline Status statusOf(BOOL hasSucceeded) {
  return hasSucceeded != 0 ? 0 : lastStatus();
}

// A Descriptor is a handle, which always fits in 32 bits and is never 0, 1 or 2.
HANDLE handleOf(Descriptor descriptor);
// Takes what a call that makes a handle has just given.
Result<OwnedDescriptor> adopt(HANDLE handle);

// Others may read, write, rename and remove a file that we have open, as on Linux.
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// A file or a folder that is there.
Result<OwnedDescriptor> openExisting(const char* path, DWORD access, LastLink lastLink);

// As `resolvePath` gives it.
Result<std::string> pathOf(Descriptor descriptor);

inline constexpr DWORD kAccessToRemove =
    DELETE | FILE_READ_ATTRIBUTES | FILE_WRITE_ATTRIBUTES | SYNCHRONIZE;
[[nodiscard]] Status removeOpenFile(Descriptor descriptor);

// While a fault is being reported; else null.
inline const CONTEXT* interruptedRegisters = nullptr;

// Or the nearest that fits.
std::int64_t toUnixNanoseconds(FILETIME time);

// Symbolic links and junctions are *reparse points*, but so are, say, files that live in the cloud.
bool isLink(Descriptor descriptor);

} // namespace pavo::os
