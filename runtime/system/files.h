// Whole files, by path. One that is stdout or stderr under another name is written as that stream.
#pragma once

#include "runtime/os/replace.h"

#include <optional>

namespace pavo::io {

// Stdout or stderr, if `path` is another name for it. Opened anew, it would have an offset of its
// own, and the two would overwrite each other.
std::optional<os::Descriptor> standardStreamAt(const char* path);

// The contents are in collected memory.
os::Result<std::string_view> readFile(const char* path);

// See os::replaceFile.
[[nodiscard]] os::Status writeFile(const char* path, os::Contents& contents,
                                   os::Mode mode = os::kDataMode);
[[nodiscard]] os::Status appendToFile(const char* path, os::Contents& contents);

} // namespace pavo::io
