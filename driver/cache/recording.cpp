// A transcript has a line for each question: its kind, its path in hexadecimal, and the answer's
// digest.
#include "driver/cache/recording.h"

#include "driver/cache/stamps.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

namespace pavo::driver {
namespace {

std::string lineOf(const std::string& path, const FileContents& file) {
  return fmt::format("file {} {}", llvm::toHex(path),
                     digestOf(digestOf(file.bytes) + digestOf(file.identity) + file.failure));
}

std::string lineOf(const std::string& path, const std::string& folder) {
  return fmt::format("folder {} {}", llvm::toHex(path), digestOf(folder));
}

std::string lineOfLibrary(const std::string& path) {
  return fmt::format("library {} {}", llvm::toHex(path), digestOf(stampOfFile(path)));
}

} // namespace

// A pipe could not be read again.
const FileContents& Recording::readOnce(const std::string& path) {
  const auto known = files_.find(path);
  return known != files_.end() ? known->second : files_[path] = disk_.read(path);
}

FileContents Recording::read(const std::string& path) {
  paths_.insert(path);
  return readOnce(path);
}

std::string Recording::identityOfFolder(const std::string& path) {
  return folders_[path] = disk_.identityOfFolder(path);
}

void Recording::noteLibrary(const std::string& path) {
  libraryLines_.insert(lineOfLibrary(path));
}

std::string Recording::transcript() const {
  std::vector<std::string> lines(libraryLines_.begin(), libraryLines_.end());
  for (const std::string& path : paths_) {
    lines.push_back(lineOf(path, files_.at(path)));
  }
  for (const auto& [path, folder] : folders_) {
    lines.push_back(lineOf(path, folder));
  }
  return llvm::join(lines, "\n");
}

bool Recording::agreesWith(llvm::StringRef transcript) {
  for (const llvm::StringRef line : llvm::split(transcript, '\n')) {
    const auto [kind, rest] = line.split(' ');
    const std::string path = llvm::fromHex(rest.split(' ').first);
    if (line != (kind == "file"      ? lineOf(path, readOnce(path))
                 : kind == "library" ? lineOfLibrary(path)
                                     : lineOf(path, disk_.identityOfFolder(path)))) {
      return false;
    }
  }
  return true;
}

} // namespace pavo::driver
