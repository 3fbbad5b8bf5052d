#include "driver/lsp/documents.h"

#include "driver/lsp/repair.h"
#include "driver/system/disk.h"
#include "runtime/value/unicode.h"

#include <fmt/format.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pavo::driver::lsp {
namespace {

namespace fs = llvm::sys::fs;

constexpr std::string_view kFileScheme = "file:";

// An editor may take a whole home folder for the project.
constexpr std::size_t kMostEntriesSearched = 50'000;

// The real path, or for a file that has not been saved, what that will be.
std::string identityOf(const std::string& path) {
  const std::string onDisk = Disk::locate(path == "<prelude>" ? "<library>/prelude.pavo" : path);
  llvm::SmallString<256> real;
  if (!fs::real_path(onDisk, real)) {
    return std::string(real);
  }
  if (fs::real_path(llvm::sys::path::parent_path(onDisk), real)) {
    return onDisk;
  }
  llvm::sys::path::append(real, llvm::sys::path::filename(onDisk));
  return std::string(real);
}

} // namespace

std::string Document::source() const {
  const std::string_view rest = syntax::withoutByteOrderMark(text);
  return rest.size() < text.size() ? " " + std::string(rest) : text;
}

// `file:/path` may have `//` and a host before its path.
std::string pathOf(std::string_view uri) {
  if (!llvm::StringRef(uri).starts_with_insensitive(kFileScheme)) {
    return std::string(uri);
  }
  uri.remove_prefix(kFileScheme.size());
  std::string path;
  for (std::size_t at = uri.starts_with("//") ? uri.find('/', 2) : 0; at < uri.size(); ++at) {
    std::uint8_t octet = 0;
    const bool isEscape = uri[at] == '%' && at + 2 < uri.size() &&
                          llvm::tryGetHexFromNibbles(uri[at + 1], uri[at + 2], octet);
    path += isEscape ? static_cast<char>(octet) : uri[at];
    at += isEscape ? 2 : 0;
  }
  return path;
}

Document& Documents::open(const std::string& uri) {
  const std::string path = pathOf(uri);
  return open_[uri] = {uri, path, identityOf(path), ""};
}

Document* Documents::find(const std::string& uri) {
  const auto found = open_.find(uri);
  return found != open_.end() ? &found->second : nullptr;
}

const Document* Documents::findByIdentity(const std::string& identity) const {
  for (const auto& [uri, document] : open_) {
    if (document.identity == identity) {
      return &document;
    }
  }
  return nullptr;
}

FileContents Documents::read(const std::string& path) {
  const std::string identity = identityOf(path);
  if (const Document* document = findByIdentity(identity)) {
    return {FileContents::Status::Ok, editor::repair(document->source()), identity, {}};
  }
  // Reading a pipe might never end, and reading stdin would take the editor's messages.
  if (fs::exists(Disk::locate(path)) && !fs::is_regular_file(Disk::locate(path))) {
    return {FileContents::Status::Unreadable, {}, identity, "it is not a regular file"};
  }
  FileContents contents = Disk().read(path);
  contents.identity = identity;
  return contents;
}

std::string Documents::identityOfFolder(const std::string& path) {
  return Disk::realFolder(path);
}

std::string Documents::uriOf(const std::string& path) const {
  const std::string identity = identityOf(path);
  if (const Document* document = findByIdentity(identity)) {
    return document->uri;
  }
  std::string uri = fmt::format("{}//", kFileScheme);
  for (const char c : identity) {
    const bool isPlain = llvm::isAlnum(c) || llvm::StringRef("/-._~").contains(c);
    uri += isPlain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<std::uint8_t>(c));
  }
  return uri;
}

std::vector<std::string> Documents::pathsUnder(const std::vector<std::string>& folders) const {
  std::map<std::string, std::string> paths; // by identity
  for (const auto& [uri, document] : open_) {
    paths.emplace(document.identity, document.path);
  }
  std::size_t entriesLeft = kMostEntriesSearched;
  for (const std::string& folder : folders) {
    std::error_code ignored; // a folder that cannot be listed is skipped
    for (fs::recursive_directory_iterator entry(folder, ignored, false), end;
         entry != end && entriesLeft > 0; entry.increment(ignored), --entriesLeft) {
      if (llvm::sys::path::filename(entry->path()).starts_with(".")) {
        entry.no_push();
      } else if (entry->path().ends_with(".pavo")) {
        paths.emplace(identityOf(entry->path()), entry->path());
      }
    }
  }
  const auto values = llvm::make_second_range(paths);
  return {values.begin(), values.end()};
}

} // namespace pavo::driver::lsp
