#include "driver/lsp/project.h"

#include "driver/format/format.h"
#include "runtime/syntax/decode.h"

#include <llvm/Support/Path.h>

namespace pavo::driver::lsp {
namespace {

editor::Position cursorIn(const json::Value& params) {
  return *toPosition(fieldOf(params, {"position"}));
}

} // namespace

void Project::noteChange(const Document& changed) {
  analysis_.reset();
  latestUri_ = changed.uri;
  for (auto& [uri, document] : documents_.all()) {
    document.needsCheck |= &document == &changed || document.imported.contains(changed.identity);
  }
}

void Project::noteUnknownChange() {
  analysis_.reset();
  for (auto& [uri, document] : documents_.all()) {
    document.needsCheck = true;
  }
}

Document* Project::nextToCheck() {
  if (Document* latest = documents_.find(latestUri_); latest != nullptr && latest->needsCheck) {
    return latest;
  }
  for (auto& [uri, document] : documents_.all()) {
    if (document.needsCheck) {
      return &document;
    }
  }
  return nullptr;
}

const editor::Analysis& Project::analyse(const Document& document) {
  if (!analysis_ || analysedUri_ != document.uri) {
    analysis_.emplace(documents_, options_, document.path, document.source());
    analysedUri_ = document.uri;
  }
  return *analysis_;
}

json::Value Project::check(Document& document) {
  const editor::Analysis& analysis = analyse(document);
  document.needsCheck = false;
  document.imported = analysis.imported();
  json::Array diagnostics;
  for (const editor::Finding& finding : analysis.findings()) {
    diagnostics.push_back(toJson(finding, documents_));
  }
  return diagnostics;
}

std::optional<editor::Mention> Project::mentionAt(const Document& document,
                                                  const json::Value& params) {
  return editor::mentionAt(analyse(document), cursorIn(params));
}

json::Value Project::hover(const Document& document, const json::Value& params) {
  const std::optional<editor::Mention> mention = mentionAt(document, params);
  return mention ? toHover(*mention, client_) : nullptr;
}

json::Value Project::definition(const Document& document, const json::Value& params) {
  const std::optional<editor::Mention> mention = mentionAt(document, params);
  const bool hasOne = mention && mention->symbol.definition;
  return hasOne ? toJson(*mention->symbol.definition, documents_) : nullptr;
}

// Only a file that spells the name, and that defines it or imports something, is worth expanding.
std::vector<editor::Location> Project::usesElsewhere(const Document& document,
                                                     const editor::Symbol& symbol) {
  std::vector<std::string> folders = folders_;
  if (folders.empty()) {
    folders.emplace_back(llvm::sys::path::parent_path(document.path));
  }
  folders.insert(folders.end(), options_.importFolders.begin(), options_.importFolders.end());
  const std::string home = documents_.read(symbol.definition->path).identity;
  std::vector<editor::Location> uses;
  for (const std::string& path : documents_.pathsUnder(folders)) {
    const FileContents contents = documents_.read(path);
    const std::string text = syntax::decodeSource(contents.bytes).text;
    const auto has = [&](std::string_view word) { return text.find(word) != std::string::npos; };
    if (contents.identity != document.identity && has(symbol.name) &&
        (contents.identity == home || has("import"))) {
      for (const editor::Range range : findUses({documents_, options_, path, text}, symbol)) {
        uses.push_back({path, range});
      }
    }
  }
  return uses;
}

json::Value Project::references(const Document& document, const json::Value& params) {
  const std::optional<editor::Mention> mention = mentionAt(document, params);
  if (!mention) {
    return nullptr;
  }
  const editor::Symbol& symbol = mention->symbol;
  json::Array locations;
  if (symbol.definition && fieldOf(params, {"context", "includeDeclaration"}) == true) {
    locations.push_back(toJson(*symbol.definition, documents_));
  }
  for (const editor::Range range : findUses(analyse(document), symbol)) {
    locations.push_back(toJson({document.path, range}, documents_));
  }
  if (symbol.isShared) {
    for (const editor::Location& location : usesElsewhere(document, symbol)) {
      locations.push_back(toJson(location, documents_));
    }
  }
  return locations;
}

json::Value Project::completion(const Document& document, const json::Value& params) {
  return toJson(
      editor::complete(documents_, options_, document.path, document.source(), cursorIn(params)),
      client_);
}

json::Value Project::documentSymbol(const Document& document, const json::Value&) {
  json::Array symbols;
  for (const editor::OutlineEntry& entry : outlineOf(analyse(document))) {
    symbols.push_back(toJson(entry, document, client_));
  }
  return symbols;
}

json::Value Project::formatting(const Document& document, const json::Value&) {
  Sources sources;
  Diagnostics diagnostics;
  const std::optional<std::string> text =
      formatSource(document.path, document.text, sources, diagnostics);
  return text ? toEdits({document.path, document.text, SourceFile::Role::User}, *text) : nullptr;
}

} // namespace pavo::driver::lsp
