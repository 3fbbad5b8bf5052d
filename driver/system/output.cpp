// A file is replaced by writing a new one beside it and renaming that. Signals wait meanwhile,
// which is simpler than cleaning up in a handler, and takes only as long as the write does.
#include "driver/system/output.h"

#include "runtime/io/descriptor.h"

#include <llvm/Support/FileSystem.h>

#include <csignal>
#include <filesystem>
#include <unistd.h>

namespace pavo::driver {
namespace {

namespace fs = llvm::sys::fs;

class SignalBlock {
public:
  SignalBlock() {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &previous_);
  }
  SignalBlock(const SignalBlock&) = delete;
  ~SignalBlock() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

private:
  sigset_t previous_;
};

std::error_code writeAll(int descriptor, std::string_view bytes) {
  return {io::writeAll(descriptor, bytes), std::generic_category()};
}

// Some file systems report a failed write only on closing.
std::error_code writeAndClose(int descriptor, std::string_view bytes) {
  const std::error_code code = writeAll(descriptor, bytes);
  return close(descriptor) != 0 && !code ? llvm::errnoAsErrorCode() : code;
}

// Also follows a link to a file that is not there yet.
std::filesystem::path followLinks(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code code;
  for (int count = 0; count < kMostLinks && is_symlink(path, code); ++count) {
    path = path.parent_path() / read_symlink(path, code);
  }
  return path;
}

// Only root can give a file away, so a change of owner is no failure.
std::error_code inheritAccess(const std::string& original, const std::string& replacement) {
  fs::file_status status;
  std::error_code code = fs::access(original, fs::AccessMode::Write);
  code = code ? code : fs::status(original, status);
  if (code) {
    return code;
  }
  std::ignore = chown(replacement.c_str(), status.getUser(), status.getGroup());
  return fs::setPermissions(replacement, status.permissions());
}

std::error_code replaceFile(const std::string& path, std::string_view bytes, FileKind kind) {
  const std::filesystem::path destination = followLinks(path);
  const unsigned mode = fs::all_read | fs::all_write | (kind == FileKind::Data ? 0 : fs::all_exe);
  const SignalBlock block;
  std::string temporary;
  int descriptor = -1;
  std::error_code code = std::make_error_code(std::errc::file_exists);
  // Not fs::createUniqueFile, which would also replace each `%` in the folder's name.
  for (unsigned serial = getpid(); code == std::errc::file_exists; ++serial) {
    temporary = destination.parent_path() / (".pavoc-" + std::to_string(serial));
    code = fs::openFileForWrite(temporary, descriptor, fs::CD_CreateNew, fs::OF_None, mode);
  }
  if (code) {
    return code;
  }
  code = writeAndClose(descriptor, bytes);
  code = code || kind != FileKind::Source ? code : inheritAccess(path, temporary);
  code = code ? code : fs::rename(temporary, destination.string());
  if (code) {
    unlink(temporary.c_str());
  }
  return code;
}

// As `/dev/stdout` is. It may be a file that the shell has opened, and then must not be replaced.
bool isStdout(const fs::file_status& status) {
  fs::file_status ofStdout;
  return !fs::status(STDOUT_FILENO, ofStdout) && fs::equivalent(status, ofStdout);
}

std::error_code writeFile(const std::string& path, std::string_view bytes, FileKind kind) {
  fs::file_status status;
  if (const std::error_code code = fs::status(path, status)) {
    return code == std::errc::no_such_file_or_directory ? replaceFile(path, bytes, kind) : code;
  }
  if (isStdout(status)) {
    return writeAll(STDOUT_FILENO, bytes);
  }
  if (fs::is_regular_file(status)) {
    return replaceFile(path, bytes, kind);
  }
  int descriptor = -1;
  const std::error_code code = fs::openFileForWrite(path, descriptor, fs::CD_OpenExisting);
  return code ? code : writeAndClose(descriptor, bytes);
}

llvm::Error writeError(const llvm::Twine& what, std::error_code code) {
  if (!code) {
    return llvm::Error::success();
  }
  return llvm::createStringError("cannot write " + what + ": " + code.message());
}

} // namespace

llvm::Error writeStdout(std::string_view bytes) {
  return writeError("to stdout", writeAll(STDOUT_FILENO, bytes));
}

void writeStderr(std::string_view text) {
  writeAll(STDERR_FILENO, text);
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
    return weakly_canonical(absolute(followLinks(path), code), code);
  };
  return resolve(first) == resolve(second) && !code;
}

} // namespace pavo::driver
