// The archive of `--emit=lib`.
#pragma once

#include "codegen/link/libraries.h"

#include <span>

namespace pavo::codegen {

// `object` is the program and the runtime in one. Only `exports` stay visible of its symbols, so it
// cannot clash with a collector of the C program's own, or with another Pavo library. The objects
// among `libraries`, and the members of the archives, go in as they are.
llvm::Expected<std::string> makeArchive(std::string_view object,
                                        std::span<const std::string> exports,
                                        std::span<const LibraryFile> libraries);

} // namespace pavo::codegen
