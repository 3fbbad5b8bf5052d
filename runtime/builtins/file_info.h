// The map that `file-info` and `dir-walk` give for a file.
#pragma once

#include "runtime/os/files.h"
#include "runtime/value/value.h"

namespace pavo::builtins {

Value describeFile(const os::FileInfo& file);

} // namespace pavo::builtins
