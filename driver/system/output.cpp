// A regular file is replaced as a whole, and anything else is written in place.
#include "driver/system/output.h"

#include "runtime/system/replace.h"

#include <llvm/Support/FileSystem.h>

#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

namespace pavo::driver {
namespace {

namespace fs = llvm::sys::fs;

// A source keeps its permissions. What is generated gets fresh ones, as its kind may have changed.
io::Status replaceFile(const std::string& path, std::string_view bytes, FileKind kind) {
  const std::string target = io::followLinks(path);
  if (kind != FileKind::Source) {
    const mode_t mode = kind == FileKind::Data ? io::kDataMode : ACCESSPERMS;
    return io::writeBesideAndRename(target, bytes, mode);
  }
  io::FileInfo old{};
  if (access(target.c_str(), W_OK) != 0 || stat(target.c_str(), &old) != 0) {
    return errno;
  }
  return io::writeBesideAndRename(target, bytes, old);
}

// As `/dev/stdout` is. It may be a file that the shell has opened, and then must not be replaced.
bool isStdout(const fs::file_status& status) {
  fs::file_status ofStdout;
  return !fs::status(STDOUT_FILENO, ofStdout) && fs::equivalent(status, ofStdout);
}

io::Status writeFile(const std::string& path, std::string_view bytes, FileKind kind) {
  fs::file_status status;
  if (const std::error_code code = fs::status(path, status)) {
    return code.value() == ENOENT ? replaceFile(path, bytes, kind) : code.value();
  }
  if (isStdout(status)) {
    return io::writeAll(STDOUT_FILENO, bytes);
  }
  if (fs::is_regular_file(status)) {
    return replaceFile(path, bytes, kind);
  }
  const int descriptor = io::openFile(path.c_str(), O_WRONLY);
  return descriptor < 0 ? errno : io::closeAfter(descriptor, io::writeAll(descriptor, bytes));
}

llvm::Error writeError(const llvm::Twine& what, io::Status status) {
  if (status == 0) {
    return llvm::Error::success();
  }
  return llvm::createStringError("cannot write " + what + ": " + io::describe(status));
}

} // namespace

llvm::Error writeStdout(std::string_view bytes) {
  return writeError("to stdout", io::writeAll(STDOUT_FILENO, bytes));
}

void writeStderr(std::string_view text) {
  // There is nowhere left to report a failure.
  static_cast<void>(io::writeAll(STDERR_FILENO, text));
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
    return weakly_canonical(std::filesystem::absolute(io::followLinks(path), code), code);
  };
  return resolve(first) == resolve(second) && !code;
}

} // namespace pavo::driver
