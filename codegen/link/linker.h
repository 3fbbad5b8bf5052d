// Links a program's object with the runtime, in this process.
#pragma once

#include "codegen/link/libraries.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/Error.h>

#include <string>
#include <string_view>

namespace pavo::codegen {

struct LinkOptions {
  std::string runtimeFolder; // lib/pavo/targets/TRIPLE
  const Target* target;
  bool keepDebugInfo = false;

  bool usesC = false; // so a link that fails is for the user to mend
  std::vector<LibraryFile> libraries = {};
  std::string_view dynamicLoader = {}; // empty for a static executable
  bool isLibrary = false;              // an archive, for a C program to link
  std::vector<std::string> exports = {};
};

// What lld has said of the user's own inputs.
class LinkFailure final : public llvm::ErrorInfo<LinkFailure> {
public:
  static char ID; // NOLINT(readability-identifier-naming)

  explicit LinkFailure(std::string messages) : messages_(std::move(messages)) {}

  // Whether nothing has defined it.
  bool lacks(const std::string& symbol) const;

  // All such symbols.
  std::vector<std::string> lacking() const;

  void log(llvm::raw_ostream& out) const override;
  std::error_code convertToErrorCode() const override { return llvm::inconvertibleErrorCode(); }

private:
  std::string messages_;
};

// Whether `folder` holds the target's runtime.
bool hasRuntime(const Target& target, const std::string& folder);

// Whether the runtime there has or needs this symbol, and compiled code may thus name it too.
bool isNameOfRuntime(const std::string& symbol, const std::string& folder);

// Packs objects, so that they take one file descriptor however many they are.
std::string archiveOf(llvm::ArrayRef<std::string> objects);

// `object` may be such an archive. Gives the bytes of the executable or the library. No program can
// make lld itself fail unless it uses C, so that is otherwise a fatal error.
llvm::Expected<std::string> link(std::string_view object, const LinkOptions& options);

// The symbols that these functions need, and that none of these ELF files defines.
std::vector<std::string> findUndefined(llvm::ArrayRef<std::string> functions,
                                       llvm::ArrayRef<LibraryFile> libraries,
                                       const std::string& runtimeFolder);

// All of these in one shared library, for the host.
llvm::Expected<std::string> linkShared(llvm::ArrayRef<LibraryFile> libraries,
                                       const std::string& runtimeFolder);

} // namespace pavo::codegen
