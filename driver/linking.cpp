#include "driver/linking.h"

#include "codegen/link/linker.h"
#include "driver/foreign/needs.h"
#include "driver/system/installation.h"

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

// False if it is about none of them.
bool reportMissingExterns(const codegen::LinkFailure& failure, Session& session) {
  Diagnostics diagnostics;
  for (const foreign::Declaration function : session.linkage().externs) {
    if (failure.lacks(function.symbol())) {
      reportMissingSymbol(function, session.libraries(), session.sources(), diagnostics);
    }
  }
  session.show(diagnostics);
  return diagnostics.hasErrors();
}

} // namespace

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
