// Links a program's object with the runtime into a static executable, in this process.
#pragma once

#include <llvm/Support/Error.h>

#include <llvm/ADT/ArrayRef.h>
#include <string>
#include <string_view>

namespace pavo::codegen {

struct LinkOptions {
  std::string runtimeFolder;   // lib/pavo/targets/TRIPLE
  std::string_view targetFlag; // Target::linkerFlag
  bool keepDebugInfo = false;
};

// Whether `folder` holds a target's runtime.
bool hasRuntime(const std::string& folder);

// Packs objects, so that they take one file descriptor however many they are.
std::string archiveOf(llvm::ArrayRef<std::string> objects);

// `object` may be such an archive. Gives the bytes of the executable. No program can make lld
// itself fail, so that is a fatal error.
llvm::Expected<std::string> link(std::string_view object, const LinkOptions& options);

} // namespace pavo::codegen
