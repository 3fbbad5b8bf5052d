// Modules are expanded only when a name is no builtin's: the one that a prefix names, or else all
// of the standard library.
#include "driver/doc/manual.h"

#include "driver/session.h"
#include "driver/system/installation.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <algorithm>

namespace pavo::driver {
namespace {

std::vector<std::string> libraryPaths() {
  std::vector<std::string> paths;
  std::error_code code;
  for (llvm::sys::fs::directory_iterator entry(libraryFolder(), code), end; !code && entry != end;
       entry.increment(code)) {
    const std::string_view name = llvm::sys::path::filename(entry->path());
    if (name.ends_with(".pavo") && name != "prelude.pavo") {
      paths.push_back(fmt::format("{}/{}", Disk::kLibraryName, name));
    }
  }
  std::ranges::sort(paths);
  return paths;
}

// Empty if no entry has the name, be it behind a prefix.
std::string describeMatches(std::span<const Documentation> entries, const std::string& name) {
  std::string text;
  for (const Documentation& entry : entries) {
    if (entry.name == name || (entry.name.ends_with("/" + name) && !name.empty())) {
      text += (text.empty() ? "" : "\n") + toPlainText(entry);
    }
  }
  return text;
}

} // namespace

llvm::Expected<ModulePage> Manual::load(const std::string& path) {
  Sources sources;
  Diagnostics diagnostics;
  std::optional<ModulePage> page =
      documentModule(path, disk_, frontendOptionsFor(options_), sources, diagnostics);
  if (!page) {
    showDiagnostics(diagnostics, options_);
    return llvm::createStringError("cannot document `" + path + "`");
  }
  return std::move(*page);
}

llvm::Expected<std::string> Manual::pageOf(const std::string& path) {
  llvm::Expected<ModulePage> page = load(path);
  if (!page) {
    return page.takeError();
  }
  return toMarkdown(*page);
}

std::string Manual::pathOfModule(std::string_view name) {
  std::vector<std::string> folders = options_.frontend.importFolders;
  folders.emplace_back(Disk::kLibraryName);
  for (const std::string& folder : folders) {
    std::string path = fmt::format("{}/{}.pavo", folder, name);
    if (disk_.read(path).status != FileContents::Status::Missing) {
      return path;
    }
  }
  return "";
}

llvm::Expected<std::vector<Documentation>> Manual::exportsFor(const std::string& name) {
  const std::size_t slash = name.find('/');
  const std::string named = slash == std::string::npos ? "" : pathOfModule(name.substr(0, slash));
  std::vector<Documentation> exports;
  for (const std::string& path : named.empty() ? libraryPaths() : std::vector{named}) {
    llvm::Expected<ModulePage> page = load(path);
    if (!page) {
      return page.takeError();
    }
    std::ranges::move(page->exports, std::back_inserter(exports));
  }
  return exports;
}

llvm::Expected<std::string> Manual::lookUp(const std::string& name,
                                           std::vector<std::string_view> otherNames) {
  const std::string module = pathOfModule(name);
  const std::vector<Documentation> base = documentBase(disk_);
  if (const std::string text = describeMatches(base, name); !text.empty()) {
    return module.empty() ? text
                          : fmt::format("{}\nThere is also a module: see `{}/`.\n", text, name);
  }
  // A prefix alone always means the module.
  const std::string page =
      name.ends_with('/') ? pathOfModule(name.substr(0, name.size() - 1)) : module;
  if (!page.empty()) {
    return pageOf(page);
  }
  llvm::Expected<std::vector<Documentation>> exports = exportsFor(name);
  if (!exports) {
    return exports.takeError();
  }
  if (std::string text = describeMatches(*exports, name); !text.empty()) {
    return text;
  }
  for (const Documentation& entry : llvm::concat<const Documentation>(base, *exports)) {
    otherNames.push_back(entry.name);
  }
  std::ranges::sort(otherNames);
  otherNames.erase(std::ranges::unique(otherNames).begin(), otherNames.end());
  return llvm::createStringError(describeUnknownName(name, otherNames));
}

} // namespace pavo::driver
