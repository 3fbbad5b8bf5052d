// The header that goes with the archive of `--emit=lib`.
#pragma once

#include "codegen/link/libraries.h"
#include "frontend/core/tree.h"

namespace pavo::driver {

// `lib/libNAME.a` has `lib/NAME.h`.
std::string headerPathFor(const std::string& archive);

// The shared ones among `libraries` are left for the C program to link, and a comment says so.
std::string makeHeader(const core::Linkage& linkage,
                       std::span<const codegen::LibraryFile> libraries);

} // namespace pavo::driver
