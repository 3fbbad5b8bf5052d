// Replaces a regular file in one step, for programs and for the compiler.
#pragma once

#include "runtime/system/descriptor.h"

#include <string>
#include <sys/stat.h>

namespace pavo::io {

using FileInfo = struct stat;

// Unlike `realpath`, also finds where a link to a missing file points.
std::string followLinks(std::string path);

// After a failure or a kill, `path` is as it was. The umask applies to `mode`.
Status writeBesideAndRename(const std::string& path, std::string_view contents, mode_t mode);

// For a file that matters: keeps its owner and mode, and not even a power cut loses both versions.
Status writeBesideAndRename(const std::string& path, std::string_view contents,
                            const FileInfo& old);

} // namespace pavo::io
