// Finds the C libraries that a program is to be linked with. Every path that this looks at is
// recorded, since a file that appears at one of them, or changes, makes another program.
#pragma once

#include "codegen/target/target.h"

#include <llvm/Support/Error.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pavo::codegen {

// What the command line says.
struct LibraryOptions {
  std::vector<std::string> names;   // -l
  std::vector<std::string> folders; // -L
  std::vector<std::string> files;   // --link
  bool isDynamic = false;

  bool addsAnything() const { return !names.empty() || !files.empty() || isDynamic; }
};

struct LibraryFile {
  std::string path; // absolute
  bool isShared;
  bool isUsual; // it is in one of the target's usual folders, where a loader will find it
};

class LibrarySearch {
public:
  enum class Wanted : std::uint8_t { OnlyArchives, ArchivesFirst, SharedFirst };

  struct Failure {
    std::string message;
    std::string hint = {};
  };

  LibrarySearch(const Target& target, const LibraryOptions& options, Wanted wanted);

  // An object, an archive or a shared library.
  [[nodiscard]] std::optional<Failure> addFile(const std::string& path);
  // As `-l` takes it. A file that is added already, and is called so, will do.
  [[nodiscard]] std::optional<Failure> addNamed(const std::string& name);
  // The shared forms of the C and C++ libraries.
  [[nodiscard]] std::optional<Failure> addSharedSystem();

  // In the order in which they were added, each once.
  const std::vector<LibraryFile>& found() const { return found_; }
  // Where there was no file.
  const std::vector<std::string>& missed() const { return missed_; }

  // For a message: "the folders searched are …".
  std::string describeFolders() const;

private:
  using Names = std::vector<std::string>;

  std::optional<std::string> probe(const Names& folders, const Names& fileNames);
  std::optional<std::string> probeForLibrary(const Names& folders, const std::string& name);

  const Target* target_;
  Wanted wanted_;
  Names ownFolders_;
  Names usualFolders_;
  std::vector<LibraryFile> found_;
  Names missed_;
};

} // namespace pavo::codegen
