// pavoc fmt FILE...
#include "driver/commands/commands.h"
#include "driver/format/format.h"
#include "driver/session.h"
#include "driver/system/output.h"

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

// A folder stands for the `.pavo` files in and below it.
llvm::Expected<std::vector<std::string>> sourcesAt(const std::string& path) {
  if (path == kStdinPath || !llvm::sys::fs::is_directory(path)) {
    return std::vector{path};
  }
  std::vector<std::string> paths;
  std::error_code code;
  for (llvm::sys::fs::recursive_directory_iterator entry(path, code, false), end;
       !code && entry != end; entry.increment(code)) {
    if (entry->path().ends_with(".pavo") && llvm::sys::fs::is_regular_file(entry->path())) {
      paths.push_back(entry->path());
    }
  }
  if (code) {
    return llvm::createStringError("cannot list `" + path + "`: " + code.message());
  }
  std::ranges::sort(paths);
  return paths;
}

} // namespace

// One file's failure does not keep the others from being formatted.
Status fmtCommand(const Options& options) {
  Status status = Status::Success;
  for (const std::string& operand : options.files) {
    llvm::Expected<std::vector<std::string>> paths = sourcesAt(operand);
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
