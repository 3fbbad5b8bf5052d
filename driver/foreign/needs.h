// What a program needs of C libraries, and the errors for what is not there. Linking and the
// evaluator share these, so both say the same.
#pragma once

#include "codegen/link/libraries.h"
#include "frontend/core/tree.h"
#include "frontend/source/diagnostic.h"

namespace pavo::driver {

// Those of the command line, and those of the program's `extern-library` forms.
void findLibraries(codegen::LibrarySearch& search, const codegen::LibraryOptions& options,
                   const core::Linkage& linkage, const Sources& sources, Diagnostics& diagnostics);

void reportLibraryFailure(const codegen::LibrarySearch::Failure& failure, Span place,
                          Diagnostics& diagnostics);

// `symbol` is the function's own, or one that it needs in turn.
void reportMissingSymbol(foreign::Declaration function, const std::string& symbol,
                         const codegen::LibrarySearch& search, const Sources& sources,
                         Diagnostics& diagnostics);

} // namespace pavo::driver
