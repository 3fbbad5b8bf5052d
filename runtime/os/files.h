// Files, by path.
#pragma once

#include "runtime/os/descriptor.h"

#include <cstdint>
#include <string>

namespace pavo::os {

// No path that a program names may be this long.
inline constexpr std::size_t kPathLimit = 4096;

// Permissions, in Unix's bits. Those of a new file are these, less what the user's umask bars.
using Mode = std::uint32_t;
inline constexpr Mode kDataMode = 0666;
inline constexpr Mode kProgramMode = 0777;

enum class FileKind : std::uint8_t { File, Folder, Link, Other };

// The same for all the names of one file.
struct FileIdentity {
  std::uint64_t device = 0;
  std::uint64_t number = 0;

  bool operator==(const FileIdentity&) const = default;
};

struct FileInfo {
  FileKind kind = FileKind::Other;
  Mode mode = 0;
  std::int64_t size = 0;
  std::int64_t modified = 0; // in nanoseconds since 1970, or the nearest that fits
  FileIdentity identity;
};

enum class LastLink : bool { Describe, Follow };

Result<FileInfo> infoAt(const char* path, LastLink lastLink);
Result<FileInfo> infoOf(Descriptor descriptor);

// The last two create the file if need be, and `Write` empties it.
enum class OpenMode : std::uint8_t { Read, Write, Append };

// The descriptor is never that of a standard stream, and no child inherits it.
Result<OwnedDescriptor> openFile(const char* path, OpenMode mode);

// Also a link, or an empty folder.
[[nodiscard]] Status removeFile(const char* path);
[[nodiscard]] Status renameFile(const char* from, const char* to);

// The absolute path, with no links and no dots.
Result<std::string> resolvePath(const char* path);

// Where a chain of links ends. Unlike `resolvePath`, it needs no file to be there.
std::string followLinks(std::string path);

// Up to and including the last separator; empty if there is none.
std::string folderOf(const std::string& path);

// The same path, with `/` for any other separator that the system has.
std::string withSlashes(std::string path);

} // namespace pavo::os
