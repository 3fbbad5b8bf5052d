// A console takes and gives UTF-16. These make it look like a stream of UTF-8, whatever its code
// page.
#pragma once

#include "runtime/os/windows/calls.h"

namespace pavo::os {

Result<std::size_t> readConsole(HANDLE console, std::span<char> into);
[[nodiscard]] Status writeConsole(HANDLE console, std::string_view octets);

} // namespace pavo::os
