// The files as the editor sees them: its open buffers, over the disk.
#pragma once

#include "frontend/source/file_system.h"

#include <cstdint>
#include <map>
#include <set>
#include <string_view>
#include <vector>

namespace pavo::driver::lsp {

struct Document {
  std::string uri;
  std::string path;
  std::string identity;
  std::string text; // as the editor has it, but with LF line ends
  std::int64_t version = 0;

  bool needsCheck = true;              // its published diagnostics may be out of date
  std::set<std::string> imported = {}; // identities, as of the last check

  // The text to analyse. The reader would drop a leading U+FEFF, which the editor counts as a
  // column, so here it is a space.
  std::string source() const;
};

// A URI that names no file is its own path.
std::string pathOf(std::string_view uri);

class Documents final : public FileSystem {
public:
  Document& open(const std::string& uri);
  void close(const std::string& uri) { open_.erase(uri); }
  // Null if it is not open.
  Document* find(const std::string& uri);
  std::map<std::string, Document>& all() { return open_; }

  // A half-typed buffer reads as repaired, so that it does not spoil the files that import it.
  FileContents read(const std::string& path) override;
  std::string identityOfFolder(const std::string& path) override;

  // Of a path as the frontend has it. For an open file, the one that the editor chose.
  std::string uriOf(const std::string& path) const;

  // A path for each open file, and each Pavo file in or below the folders.
  std::vector<std::string> pathsUnder(const std::vector<std::string>& folders) const;

private:
  const Document* findByIdentity(const std::string& identity) const;

  std::map<std::string, Document> open_; // by URI
};

} // namespace pavo::driver::lsp
