#include "driver/foreign/needs.h"

#include <llvm/Demangle/Demangle.h>

namespace pavo::driver {

void findLibraries(codegen::LibrarySearch& search, const codegen::LibraryOptions& options,
                   const core::Linkage& linkage, const Sources& sources, Diagnostics& diagnostics) {
  const auto check = [&](const std::optional<codegen::LibrarySearch::Failure>& failure,
                         Span place) {
    if (failure) {
      reportLibraryFailure(*failure, place, diagnostics);
    }
  };
  for (const std::string& path : options.files) {
    check(search.addFile(path), {});
  }
  for (const std::string& name : options.names) {
    check(search.addNamed(name), {});
  }
  for (const auto& [name, origin] : linkage.libraries) {
    check(search.addNamed(std::string(name->text())), sources.spanOf(origin));
  }
}

void reportLibraryFailure(const codegen::LibrarySearch::Failure& failure, Span place,
                          Diagnostics& diagnostics) {
  diagnostics.add(makeDiagnostic<DiagnosticKind::MissingLibrary>(place, failure.message))
      .withHint(failure.hint);
}

void reportMissingSymbol(foreign::Declaration function, const std::string& symbol,
                         const codegen::LibrarySearch& search, const Sources& sources,
                         Diagnostics& diagnostics) {
  std::string places = "the C library";
  for (const codegen::LibraryFile& file : search.found()) {
    places += fmt::format(", '{}'", file.path);
  }
  const Span place = sources.spanOf(function.origin());
  Diagnostic& error =
      diagnostics.add(makeDiagnostic<DiagnosticKind::MissingSymbol>(place, llvm::demangle(symbol)));
  if (symbol != function.symbol()) {
    error.withNote({}, fmt::format("the code of `{}` needs it", function.symbol()));
  }
  error.withNote({}, fmt::format("it was looked for in {}", places))
      .withHint(fmt::format("name its library with (extern-library \"name\") or `-l`; {}",
                            search.describeFolders()));
}

} // namespace pavo::driver
