// A file that lives in memory and has no name in any folder. Whatever happens to the process, it
// cannot be left behind, and parallel runs cannot collide on it.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <string_view>
#include <utility>

namespace pavo::codegen {

class MemoryFile {
public:
  // `label` is what tools such as `ps` show. The file is closed by `exec`.
  static llvm::Expected<MemoryFile> create(const std::string& label, std::string_view contents);
  MemoryFile(MemoryFile&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  ~MemoryFile();

  int descriptor() const { return descriptor_; }
  // Opens the file in this process.
  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }
  llvm::Expected<std::string> read() const;

private:
  explicit MemoryFile(int descriptor) : descriptor_(descriptor) {}

  int descriptor_;
};

} // namespace pavo::codegen
