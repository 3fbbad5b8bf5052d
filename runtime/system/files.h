// Whole files and folders, by path.
#pragma once

#include "runtime/system/descriptor.h"

#include <string>
#include <vector>

namespace pavo::io {

[[nodiscard]] Status readFile(const char* path, Buffer& out);

// A regular file is replaced in one step, and keeps its mode and the symbolic links that lead to
// it. Anything else, such as a device, is written to.
[[nodiscard]] Status replaceFile(const char* path, std::string_view contents);
[[nodiscard]] Status appendToFile(const char* path, std::string_view contents);

[[nodiscard]] Status findFile(const char* path);
[[nodiscard]] Status removeFile(const char* path);

[[nodiscard]] Status createFolder(const char* path);
// In no order, and without `.` and `..`.
[[nodiscard]] Status listFolder(const char* path, std::vector<std::string>& names);

} // namespace pavo::io
