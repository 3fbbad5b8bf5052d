#include "codegen/link/libraries.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/BinaryFormat/Magic.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pavo::codegen {
namespace {

// Every program has these already.
constexpr std::string_view kPartsOfSystem[] = {"c",    "m",      "pthread", "dl",   "rt",
                                               "util", "stdc++", "gcc",     "gcc_s"};

constexpr const char* kSharedSystem[] = {"libstdc++.so.6", "libm.so.6", "libgcc_s.so.1",
                                         "libc.so.6"};

// Debian's, for its own machine and for its cross compilers; and then other systems'.
std::vector<std::string> usualFoldersOf(const Target& target) {
  const std::string triple(target.debianTriple);
  if (&target != &hostTarget()) {
    return {"/usr/local/lib/" + triple, "/usr/lib/" + triple, "/usr/" + triple + "/lib"};
  }
  return {"/usr/local/lib/" + triple, "/usr/local/lib", "/usr/lib/" + triple,
          "/lib/" + triple,           "/usr/lib64",     "/usr/lib"};
}

bool isCalled(llvm::StringRef path, const std::string& name) {
  llvm::StringRef rest = llvm::sys::path::filename(path);
  return rest.consume_front("lib" + name) &&
         (rest == ".a" || rest == ".so" || rest.starts_with(".so."));
}

} // namespace

LibrarySearch::LibrarySearch(const Target& target, const LibraryOptions& options, Wanted wanted)
    : target_(&target), wanted_(wanted), ownFolders_(options.folders),
      usualFolders_(usualFoldersOf(target)) {}

std::optional<LibrarySearch::Failure> LibrarySearch::addFile(const std::string& path) {
  llvm::file_magic magic;
  if (const std::error_code code = llvm::identify_magic(path, magic)) {
    return Failure{fmt::format("cannot read '{}': {}", path, code.message())};
  }
  // Some libraries are really scripts for the linker, which name other files.
  const llvm::StringRef extension = llvm::sys::path::extension(path);
  const bool isScript =
      magic == llvm::file_magic::unknown && (extension == ".so" || extension == ".a");
  const bool isShared =
      isScript ? extension == ".so" : magic == llvm::file_magic::elf_shared_object;
  if (!isShared && !isScript && magic != llvm::file_magic::elf_relocatable &&
      magic != llvm::file_magic::coff_object && magic != llvm::file_magic::archive) {
    return Failure{fmt::format("'{}' is no object, archive or shared library", path),
                   extension == ".c" ? "compile it first, as with `cc -c`" : ""};
  }
  if (isShared && wanted_ == Wanted::OnlyArchives) {
    return Failure{fmt::format("'{}' is a shared library, which needs `--dynamic`", path)};
  }
  llvm::SmallString<256> absolute(path);
  llvm::sys::fs::make_absolute(absolute);
  llvm::sys::path::remove_dots(absolute);
  if (llvm::none_of(found_, [&](const LibraryFile& file) { return file.path == absolute; })) {
    const bool isUsual = llvm::is_contained(usualFolders_, llvm::sys::path::parent_path(absolute));
    found_.push_back({std::string(absolute), isShared, isUsual});
  }
  return std::nullopt;
}

std::optional<std::string> LibrarySearch::probe(const Names& folders, const Names& fileNames) {
  for (const std::string& folder : folders) {
    for (const std::string& fileName : fileNames) {
      std::string path = folder + "/" + fileName;
      if (llvm::sys::fs::is_regular_file(path)) {
        return path;
      }
      missed_.push_back(std::move(path));
    }
  }
  return std::nullopt;
}

std::optional<std::string> LibrarySearch::probeForLibrary(const Names& folders,
                                                          const std::string& name) {
  if (name.starts_with(':')) {
    return probe(folders, {name.substr(1)});
  }
  const std::string archive = "lib" + name + ".a";
  const std::string shared = "lib" + name + ".so";
  switch (wanted_) {
  case Wanted::OnlyArchives:
    return probe(folders, {archive});
  case Wanted::ArchivesFirst:
    return probe(folders, {archive, shared});
  default:
    return probe(folders, {shared, archive});
  }
}

std::optional<LibrarySearch::Failure> LibrarySearch::addNamed(const std::string& name) {
  if (llvm::any_of(found_, [&](const LibraryFile& file) { return isCalled(file.path, name); })) {
    return std::nullopt;
  }
  std::optional<std::string> path = probeForLibrary(ownFolders_, name);
  if (!path && llvm::is_contained(kPartsOfSystem, name)) {
    return std::nullopt;
  }
  if (path || (path = probeForLibrary(usualFolders_, name))) {
    return addFile(*path);
  }
  const Names shared = {"lib" + name + ".so"};
  if ((path = probe(ownFolders_, shared)) || (path = probe(usualFolders_, shared))) {
    return Failure{fmt::format("the library `{}` has no archive, so it needs `--dynamic`", name),
                   fmt::format("there is only '{}'; {}", *path, describeFolders())};
  }
  return Failure{fmt::format("cannot find the library `{}`", name),
                 fmt::format("{}; `-L DIR` adds one", describeFolders())};
}

std::optional<LibrarySearch::Failure> LibrarySearch::addSharedSystem() {
  Names names(std::begin(kSharedSystem), std::end(kSharedSystem));
  names.emplace_back(llvm::sys::path::filename(target_->dynamicLoader));
  for (const std::string& name : names) {
    const std::optional<std::string> path = probe(usualFolders_, {name});
    if (!path) {
      return Failure{fmt::format("cannot find {}", name), describeFolders()};
    }
    if (std::optional<Failure> failure = addFile(*path)) {
      return failure;
    }
  }
  return std::nullopt;
}

std::string LibrarySearch::describeFolders() const {
  Names all = ownFolders_;
  llvm::append_range(all, usualFolders_);
  return "the folders searched are " + llvm::join(all, ", ");
}

} // namespace pavo::codegen
