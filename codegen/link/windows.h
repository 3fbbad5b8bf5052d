// What lld needs to make an executable for Windows, as MinGW's compiler would ask for it.
#pragma once

#include "codegen/link/linker.h"

namespace pavo::codegen {

// MinGW's part of the runtime's folder, in the order in which it is linked.
llvm::ArrayRef<const char*> systemFilesForWindows();

// For the flavour `lld-link`, less the output. `runtime` has the paths of our own archives.
std::vector<std::string> argumentsForWindows(const std::string& object,
                                             llvm::ArrayRef<std::string> runtime,
                                             const LinkOptions& options);

} // namespace pavo::codegen
