// The open files and their analyses: everything that the server does, less the exchange of
// messages.
//
// A file is analysed afresh after any change, with all that it imports. That is quick enough to
// need no cache beyond the latest analysis.
#pragma once

#include "driver/lsp/protocol.h"

namespace pavo::driver::lsp {

// Holds collected memory, so it must live on the stack.
class Project {
public:
  explicit Project(FrontendOptions options) : options_(std::move(options)) {}

  Documents& documents() { return documents_; }
  const std::vector<std::string>& importFolders() const { return options_.importFolders; }

  const Client& client() const { return client_; }
  void setClient(const Client& client) { client_ = client; }

  // Where to look for the files that use a name.
  void addFolder(std::string path) { folders_.push_back(std::move(path)); }

  void noteChange(const Document& changed);
  // Any file may have changed, also on disk.
  void noteUnknownChange();

  // An open file whose diagnostics are due, the latest to change first; null if there is none.
  Document* nextToCheck();
  json::Value check(Document& document);

  // The results of the requests of the same names. `params` holds a position if one is needed.
  json::Value hover(const Document& document, const json::Value& params);
  json::Value definition(const Document& document, const json::Value& params);
  json::Value references(const Document& document, const json::Value& params);
  json::Value completion(const Document& document, const json::Value& params);
  json::Value documentSymbol(const Document& document, const json::Value& params);
  json::Value formatting(const Document& document, const json::Value& params);

private:
  const editor::Analysis& analyse(const Document& document);
  std::optional<editor::Mention> mentionAt(const Document& document, const json::Value& params);
  std::vector<editor::Location> usesElsewhere(const Document& document,
                                              const editor::Symbol& symbol);

  FrontendOptions options_;
  Client client_;
  Documents documents_;
  std::vector<std::string> folders_;
  std::string latestUri_; // to change
  std::string analysedUri_;
  std::optional<editor::Analysis> analysis_;
};

} // namespace pavo::driver::lsp
