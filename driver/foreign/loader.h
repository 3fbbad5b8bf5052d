// Brings C libraries into pavoc's own process, for the evaluator.
#pragma once

#include "codegen/link/libraries.h"
#include "codegen/link/memory_file.h"

namespace pavo::driver {

class Loader {
public:
  // Objects, archives and linker scripts are first linked into a shared library, in memory.
  llvm::Error load(llvm::ArrayRef<codegen::LibraryFile> files);

  // In what has been loaded, and then in the C library. Whatever else pavoc itself uses does not
  // count, as a compiled program would not have it. Null if there is none.
  void* find(const std::string& symbol);

  // What these functions need in turn, and nothing has. The system would say so only at a call.
  std::vector<std::string> findLacking(llvm::ArrayRef<std::string> functions) const;

private:
  llvm::Error open(const std::string& path);

  std::vector<void*> handles_;
  std::vector<codegen::LibraryFile> inputs_; // of `linked_`
  std::vector<codegen::MemoryFile> linked_;  // stay open, since the system knows each by its path
};

} // namespace pavo::driver
