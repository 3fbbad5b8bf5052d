// pavoc fmt FILE...
#include "driver/commands/commands.h"
#include "driver/format/format.h"
#include "driver/session.h"
#include "driver/system/output.h"
#include "driver/system/source_files.h"

#include <llvm/Support/FileSystem.h>

#include <algorithm>

namespace pavo::driver {
namespace {

constexpr std::string_view kStdinPath = "-";

Status reportUnformatted(const std::string& name, std::string_view old, std::string_view wanted) {
  const auto line = 1 + std::count(old.begin(), std::ranges::mismatch(old, wanted).in1, '\n');
  statusOf(writeStdout(fmt::format("{}:{}: not formatted\n", name, line)));
  return Status::Failure;
}

Status formatFile(const std::string& path, const Options& options) {
  const bool isStdin = path == kStdinPath;
  const std::string name = isStdin ? "<stdin>" : path;
  if (!isStdin && llvm::sys::fs::exists(path) && !llvm::sys::fs::is_regular_file(path)) {
    return fail("`" + path + "` is not a regular file; `-` formats stdin");
  }
  const FileContents old = isStdin ? readStdin() : Disk().read(path);
  if (old.status != FileContents::Status::Ok) {
    return fail("cannot read `" + name + "`: " + old.failure);
  }
  Sources sources;
  Diagnostics diagnostics;
  const std::optional<std::string> text = formatSource(name, old.bytes, sources, diagnostics);
  if (!text) {
    showDiagnostics(diagnostics, options);
    return Status::Failure;
  }
  if (options.onlyChecksFormat) {
    return *text == old.bytes ? Status::Success : reportUnformatted(name, old.bytes, *text);
  }
  if (isStdin) {
    return statusOf(writeStdout(*text));
  }
  return *text == old.bytes ? Status::Success
                            : statusOf(writeOutput(path, *text, FileKind::Source));
}

} // namespace

// One file's failure does not keep the others from being formatted.
Status fmtCommand(const Options& options) {
  Status status = Status::Success;
  for (const std::string& operand : options.files) {
    llvm::Expected<std::vector<std::string>> paths =
        operand == kStdinPath ? std::vector{operand} : sourcesAt(operand);
    if (!paths) {
      status = fail(paths.takeError());
      continue;
    }
    for (const std::string& path : *paths) {
      status = std::max(status, formatFile(path, options));
    }
  }
  return status;
}

} // namespace pavo::driver
