// A regular file is replaced as a whole, and anything else is written in place.
#include "driver/system/output.h"

#include "runtime/os/replace.h"

#include <llvm/Support/FileSystem.h>

#include <filesystem>

namespace pavo::driver {
namespace {

namespace fs = llvm::sys::fs;

// As `/dev/stdout` is. It may be a file that the shell has opened, and then must not be replaced.
bool isStdout(const fs::file_status& status) {
  fs::file_status ofStdout;
  return !fs::status(os::kStdout, ofStdout) && fs::equivalent(status, ofStdout);
}

// A source keeps its permissions. What is generated gets fresh ones, as its kind may have changed.
os::Status writeFile(const std::string& path, std::string_view bytes, FileKind kind) {
  fs::file_status status;
  const std::error_code code = fs::status(path, status);
  if (code && code != std::errc::no_such_file_or_directory) {
    return code.value();
  }
  if (!code && isStdout(status)) {
    return os::writeAll(os::kStdout, bytes);
  }
  os::Contents contents(bytes);
  if (kind == FileKind::Source || (!code && !fs::is_regular_file(status))) {
    return os::replaceFile(path.c_str(), contents);
  }
  const os::Mode mode = kind == FileKind::Executable ? os::kProgramMode : os::kDataMode;
  return os::createAnew(path.c_str(), contents, mode);
}

llvm::Error writeError(const llvm::Twine& what, os::Status status) {
  if (status == 0) {
    return llvm::Error::success();
  }
  return llvm::createStringError("cannot write " + what + ": " + os::describe(status));
}

} // namespace

llvm::Error writeStdout(std::string_view bytes) {
  return writeError("to stdout", os::writeAll(os::kStdout, bytes));
}

void writeStderr(std::string_view text) {
  // There is nowhere left to report a failure.
  static_cast<void>(os::writeAll(os::kStderr, text));
}

llvm::Error writeOutput(const std::string& path, std::string_view bytes, FileKind kind) {
  if (path == kStdoutPath) {
    return writeStdout(bytes);
  }
  return writeError("`" + path + "`", writeFile(path, bytes, kind));
}

bool isSameFile(const std::string& first, const std::string& second) {
  if (fs::exists(first)) {
    return fs::is_regular_file(first) && fs::equivalent(first, second);
  }
  std::error_code code;
  const auto resolve = [&](const std::string& path) {
    return weakly_canonical(std::filesystem::absolute(os::followLinks(path), code), code);
  };
  return resolve(first) == resolve(second) && !code;
}

} // namespace pavo::driver
