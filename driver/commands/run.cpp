// pavoc run FILE ARG...
// The executable never touches a disk, and takes over this very process. So its status, signals
// and streams are just as if the user had started it, and there is nothing to clean up.
#include "codegen/link/memory_file.h"
#include "driver/cached_program.h"
#include "driver/commands/commands.h"
#include "driver/system/emulator.h"

#include <llvm/Support/Path.h>

#include <fcntl.h>
#include <unistd.h>

namespace pavo::driver {
namespace {

// Returns only if it fails.
Status replaceProcess(const std::string& path, std::vector<std::string> words,
                      const Options& options) {
  llvm::append_range(words, options.programArguments);
  std::vector<char*> pointers;
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  execv(path.c_str(), pointers.data());
  const std::error_code cause = llvm::errnoAsErrorCode();
  const char* hint = cause == std::errc::permission_denied
                         ? "; if vm.memfd_noexec is 2, compile it to a file, or use `pavoc eval`"
                         : "";
  return fail("cannot start the program: " + cause.message() + hint);
}

} // namespace

Status runCommand(const Options& options) {
  Session session(options);
  std::string executable;
  if (const Status status = findOrBuildProgram(session, executable); status != Status::Success) {
    return status;
  }
  const std::string name = llvm::sys::path::stem(options.file).str();
  llvm::Expected<codegen::MemoryFile> file = codegen::MemoryFile::create(name, executable);
  if (!file) {
    return fail(file.takeError());
  }
  session.reportTimes();

  if (&options.target() == &codegen::hostTarget()) {
    return replaceProcess(file->path(), {name}, options);
  }
  llvm::Expected<std::string> emulator = prepareEmulator(options.target());
  if (!emulator) {
    return fail(emulator.takeError());
  }
  fcntl(file->descriptor(), F_SETFD, 0); // the emulator opens it after the `exec`
  return replaceProcess(*emulator, {*emulator, pathForChild(*file, options.target())}, options);
}

} // namespace pavo::driver
