// Short texts that change whenever what they stand for does.
#pragma once

#include <string>
#include <string_view>

namespace pavo::driver {

// A cryptographic hash, in hexadecimal.
std::string digestOf(std::string_view bytes);

// For a file that is too large to read each time. Empty if there is none. No write can keep the
// stamp, since it has the time of the last change of status, which nobody can set.
std::string stampOfFile(const std::string& path);
// Of each file in it.
std::string stampOfFolder(const std::string& path);
// Of this executable, and the LLVM that it has loaded.
std::string stampOfCompiler();

} // namespace pavo::driver
