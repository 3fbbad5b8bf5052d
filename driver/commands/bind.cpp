// pavoc bind HEADER
#include "driver/bind/module.h"
#include "driver/commands/commands.h"
#include "driver/format/format.h"
#include "driver/session.h"
#include "driver/system/output.h"

namespace pavo::driver {

Status bindCommand(const Options& options) {
  llvm::Expected<bind::Libclang> clang = bind::Libclang::load();
  if (!clang) {
    return fail(clang.takeError());
  }
  llvm::Expected<bind::Header> header =
      bind::Header::read(*clang, options.file, options.frontend.importFolders);
  if (!header) {
    return fail(header.takeError());
  }
  Sources sources;
  Diagnostics diagnostics;
  const std::optional<std::string> module = formatSource(
      "<module>", bind::makeModule(*header, options.file, options.prefixes), sources, diagnostics);
  showDiagnostics(diagnostics, options);
  return module ? statusOf(writeStdout(*module)) : Status::Failure;
}

} // namespace pavo::driver
