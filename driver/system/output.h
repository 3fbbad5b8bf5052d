// Writes pavoc's results. Each is complete in memory before any of it is written.
#pragma once

#include <llvm/Support/Error.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace pavo::driver {

inline constexpr std::string_view kStdoutPath = "-";

enum class FileKind : std::uint8_t {
  Data,
  Executable,
  Source, // is there already, must be writable, and keeps its owner, permissions and attributes
};

llvm::Error writeStdout(std::string_view bytes);
// If this fails, there is nowhere left to say so.
void writeStderr(std::string_view text);

// Afterwards `path` holds either all of `bytes` or what it held before. A symbolic link is
// followed, and a device or pipe is simply written to.
llvm::Error writeOutput(const std::string& path, std::string_view bytes, FileKind kind);

// Whether two paths name one file, be it through links, or would once it is made.
bool isSameFile(const std::string& first, const std::string& second);

} // namespace pavo::driver
