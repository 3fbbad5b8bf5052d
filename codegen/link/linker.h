// Links a program's object with the runtime into a static executable, in this process.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <string_view>

namespace pavo::codegen {

struct LinkOptions {
  std::string runtimeFolder; // lib/pavo/targets/TRIPLE
  bool keepDebugInfo = false;
};

// Whether `folder` holds a target's runtime.
bool hasRuntime(const std::string& folder);

// Gives the bytes of the executable. No program can make lld itself fail, so that is a fatal error.
llvm::Expected<std::string> link(std::string_view object, const LinkOptions& options);

} // namespace pavo::codegen
