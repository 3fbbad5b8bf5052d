// Remembers what the frontend has asked of the disk, and each answer. A program is the same for as
// long as the answers are: that covers every module's text, and every place where none was found.
#pragma once

#include "frontend/source/file_system.h"

#include <llvm/ADT/StringRef.h>

#include <map>
#include <set>

namespace pavo::driver {

class Recording final : public FileSystem {
public:
  explicit Recording(FileSystem& disk) : disk_(disk) {}

  FileContents read(const std::string& path) override;
  std::string identityOfFolder(const std::string& path) override;

  // A place where a C library has been looked for. Its stamp stands for its contents.
  void noteLibrary(const std::string& path);

  // The questions and answers so far.
  std::string transcript() const;
  // Whether each question of an earlier transcript still has that answer. These questions do not
  // become part of the next transcript.
  bool agreesWith(llvm::StringRef transcript);

private:
  const FileContents& readOnce(const std::string& path);

  FileSystem& disk_;
  std::map<std::string, FileContents> files_;
  std::set<std::string> paths_; // that the frontend has asked for
  std::map<std::string, std::string> folders_;
  std::set<std::string> libraryLines_;
};

} // namespace pavo::driver
