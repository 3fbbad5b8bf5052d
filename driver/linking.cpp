#include "driver/linking.h"

#include "codegen/link/linker.h"
#include "driver/foreign/needs.h"
#include "driver/system/installation.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Demangle/Demangle.h>

namespace pavo::driver {
namespace {

codegen::LinkOptions linkOptionsFor(const Session& session) {
  const Options& options = session.options();
  codegen::LinkOptions result{.runtimeFolder = runtimeFolder(options.target()),
                              .target = &options.target(),
                              .keepDebugInfo = options.debugInfo,
                              .usesC = session.linkage().usesC || options.libraries.addsAnything(),
                              .libraries = session.libraries().found(),
                              .dynamicLoader =
                                  options.libraries.isDynamic ? options.target().dynamicLoader : "",
                              .isLibrary = options.emit == Emit::Library};
  for (const foreign::Declaration function : session.linkage().exports) {
    result.exports.push_back(function.symbol());
  }
  return result;
}

// What the function needs in turn, and the link has not found.
std::vector<std::string> lackingBehind(foreign::Declaration function,
                                       const codegen::LinkFailure& failure, Session& session) {
  std::vector<std::string> symbols = codegen::findUndefined(
      function.symbol(), session.libraries().found(), runtimeFolder(session.options().target()));
  std::erase_if(symbols,
                [&](const auto& symbol) { return !failure.lacks(llvm::demangle(symbol)); });
  return symbols;
}

// False if it is about none of them.
bool reportMissingExterns(const codegen::LinkFailure& failure, Session& session) {
  Diagnostics diagnostics;
  const auto report = [&](foreign::Declaration function, const std::string& symbol) {
    reportMissingSymbol(function, symbol, session.libraries(), session.sources(), diagnostics);
  };
  for (const foreign::Declaration function : session.linkage().externs) {
    if (failure.lacks(function.symbol())) {
      report(function, function.symbol());
    }
  }
  // Each try is a link, so the first that finds something is enough.
  const bool canTrace = !session.options().target().isWindows() && !failure.lacking().empty();
  for (const foreign::Declaration function : session.linkage().externs) {
    if (!canTrace || diagnostics.hasErrors()) {
      break;
    }
    for (const std::string& symbol : lackingBehind(function, failure, session)) {
      report(function, symbol);
    }
  }
  session.show(diagnostics);
  return diagnostics.hasErrors();
}

} // namespace

Status checkNamesInC(Session& session) {
  const std::string folder = runtimeFolder(session.options().target());
  const core::Linkage& linkage = session.linkage();
  Diagnostics diagnostics;
  for (const foreign::Declaration function :
       llvm::concat<const foreign::Declaration>(linkage.externs, linkage.exports)) {
    if (codegen::isNameOfRuntime(function.symbol(), folder)) {
      diagnostics.add(makeDiagnostic<DiagnosticKind::BadCName>(
          session.sources().spanOf(function.origin()), '"' + function.symbol() + '"',
          "Pavo's runtime has it"));
    }
  }
  session.show(diagnostics);
  return diagnostics.hasErrors() ? Status::Failure : Status::Success;
}

Status findLibrariesOf(Session& session) {
  const Options& options = session.options();
  const bool sharesSystem = options.libraries.isDynamic && options.emit == Emit::Executable;
  if (sharesSystem && &options.target() != &codegen::hostTarget()) {
    return failUsage("`--dynamic` makes an executable for this machine only");
  }
  if (options.emit == Emit::Library && options.target().isWindows()) {
    return failUsage("`--emit=lib` makes a library for Linux only");
  }
  codegen::LibrarySearch& search = session.libraries();
  Diagnostics diagnostics;
  findLibraries(search, options.libraries, session.linkage(), session.sources(), diagnostics);
  if (const auto failure = sharesSystem ? search.addSharedSystem() : std::nullopt) {
    reportLibraryFailure(*failure, {}, diagnostics);
  }
  for (const codegen::LibraryFile& file : search.found()) {
    session.recording().noteLibrary(file.path);
  }
  for (const std::string& path : search.missed()) {
    session.recording().noteLibrary(path);
  }
  session.show(diagnostics);
  return diagnostics.hasErrors() ? Status::Failure : Status::Success;
}

Status linkInPlace(Session& session, std::string& bytes) {
  llvm::Error error = codegen::link(bytes, linkOptionsFor(session)).moveInto(bytes);
  session.endPhase("link");
  Status status = Status::Success;
  error = llvm::handleErrors(std::move(error), [&](const codegen::LinkFailure& failure) {
    status = reportMissingExterns(failure, session) ? Status::Failure : fail(failure.message());
  });
  return error ? fail(std::move(error)) : status;
}

} // namespace pavo::driver
