// What the frontend makes of one file in an editor, however far from done that is.
#pragma once

#include "driver/lsp/finding.h"
#include "frontend/frontend.h"

#include <map>
#include <optional>

namespace pavo::editor {

// Holds collected memory, so it must live on the stack.
class Analysis final : private FileSystem {
public:
  // `text` stands for the file at `path`, and is UTF-8 with LF line ends.
  Analysis(FileSystem& files, const FrontendOptions& options, std::string path, std::string text);

  // While there are syntax errors, only those.
  const std::vector<Finding>& findings() const { return findings_; }

  // These describe the file as it was repaired. Its Positions are those of the text, but its
  // offsets need not be.
  const SourceFile& file() const { return *file_; }
  const Sources& sources() const { return frontend_->sources(); }
  const expander::NameIndex& names() const { return names_; }

  // Two paths may lead to one file. Nowhere is the same as nowhere.
  bool isSamePlace(const std::optional<Location>& one, const std::optional<Location>& other) const;

  // The identities of the other files that it depends on.
  const std::set<std::string>& imported() const { return imported_; }

private:
  FileContents read(const std::string& path) override;
  std::string identityOfFolder(const std::string& path) override {
    return files_.identityOfFolder(path);
  }
  void expand(const FrontendOptions& options);
  void expandPastLimits(const FrontendOptions& options);

  FileSystem& files_;
  std::string path_;
  std::string text_;
  std::optional<Frontend> frontend_;
  const SourceFile* file_ = nullptr;
  expander::NameIndex names_;
  std::vector<Finding> findings_;
  std::set<std::string> imported_;
  mutable std::map<std::string, std::string> identities_; // by path
};

} // namespace pavo::editor
