// Calls lld as a library, which takes a fraction of the time that starting a C compiler does.
// Both the object and the executable stay in memory: given a path, lld would delete the old
// output before it writes the new one.
#include "codegen/link/linker.h"

#include "codegen/link/memory_file.h"
#include "runtime/os/descriptor.h"
#include "runtime/system/ending.h"

#include <lld/Common/Driver.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/CrashRecoveryContext.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/raw_ostream.h>

#include <cerrno>
#include <fcntl.h>
#include <llvm/Object/ArchiveWriter.h>
#include <unistd.h>

LLD_HAS_DRIVER(elf)

namespace pavo::codegen {
namespace {

constexpr const char* kFilesBefore[] = {"crt1.o", "crti.o", "crtbeginT.o"};
// lld searches archives in any order, and takes nothing from one that nothing refers to: only a
// program that names `eval` or `expand` pays for the frontend.
constexpr const char* kFilesAfter[] = {"libpavo_runtime.a",
                                       "libpavo_frontend.a",
                                       "libpavo_math.a",
                                       "libpavo_re2.a",
                                       "libpavo_utf8proc.a",
                                       "libgc.a",
                                       "libstdc++.a",
                                       "libm.a",
                                       "libgcc.a",
                                       "libgcc_eh.a",
                                       "libc.a",
                                       "crtend.o",
                                       "crtn.o"};

// lld can write to stdout but to no other open file, so stdout is lent for as long as this lives.
class StdoutRedirection {
public:
  explicit StdoutRedirection(int descriptor) {
    llvm::outs().flush();
    saved_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    dup2(descriptor, STDOUT_FILENO);
  }
  StdoutRedirection(const StdoutRedirection&) = delete;
  ~StdoutRedirection() {
    llvm::outs().flush();
    if (saved_ < 0) {
      close(STDOUT_FILENO);
      return;
    }
    dup2(saved_, STDOUT_FILENO);
    close(saved_);
  }

private:
  int saved_;
};

std::vector<std::string> linkerArguments(const std::string& object, const LinkOptions& options) {
  std::vector<std::string> arguments = {
      "ld.lld", "-static", "--gc-sections", "--threads=1", "-o", "-", "-L", options.runtimeFolder};
  if (!options.targetFlag.empty()) {
    arguments.emplace_back(options.targetFlag);
  }
  // A profiler needs the first to walk the stack, and the second to know the program again.
  arguments.insert(arguments.end(), {"--eh-frame-hdr", "--build-id=sha1"});
  if (!options.keepDebugInfo) {
    arguments.emplace_back("--strip-debug"); // symbols stay, so that profilers show names
  }
  for (const char* name : kFilesBefore) {
    arguments.push_back(options.runtimeFolder + "/" + name);
  }
  arguments.insert(arguments.end(), {"--whole-archive", object, "--no-whole-archive"});
  for (const char* name : kFilesAfter) {
    arguments.push_back(options.runtimeFolder + "/" + name);
  }
  return arguments;
}

llvm::Error runLld(const std::vector<std::string>& arguments, const MemoryFile& output) {
  const auto pointers = llvm::to_vector(
      llvm::map_range(arguments, [](const std::string& argument) { return argument.c_str(); }));
  std::string messages;
  llvm::raw_string_ostream stream(messages);
  const StdoutRedirection redirection(output.descriptor());
  // Without this, lld would end the process on some errors, and its messages would be lost.
  llvm::CrashRecoveryContext::Enable();
  const lld::Result result = lld::lldMain(pointers, stream, stream, {{lld::Gnu, &lld::elf::link}});
  llvm::CrashRecoveryContext::Disable();
  if (result.retCode != 0) {
    // lld tells the cause of a failure only in words.
    if (messages.find(os::describe(ENOMEM)) != std::string::npos) {
      outOfMemory();
    }
    llvm::report_fatal_error("linking failed; is the installation damaged?\n" +
                             llvm::StringRef(messages).rtrim());
  }
  llvm::outs().flush();
  if (const std::error_code code = llvm::outs().error()) {
    llvm::outs().clear_error();
    return llvm::createStringError("linking failed: " + llvm::Twine(code.message()));
  }
  return llvm::Error::success();
}

} // namespace

bool hasRuntime(const std::string& folder) {
  const auto exists = [&](const char* name) { return llvm::sys::fs::exists(folder + "/" + name); };
  return llvm::all_of(kFilesBefore, exists) && llvm::all_of(kFilesAfter, exists);
}

std::string archiveOf(llvm::ArrayRef<std::string> objects) {
  std::vector<llvm::NewArchiveMember> members;
  for (const std::string& object : objects) {
    members.emplace_back(llvm::MemoryBufferRef(object, "part.o"));
  }
  const auto archive = llvm::cantFail(llvm::writeArchiveToBuffer(
      members, llvm::SymtabWritingMode::NoSymtab, llvm::object::Archive::K_GNU,
      /*Deterministic=*/true, /*Thin=*/false));
  return archive->getBuffer().str();
}

llvm::Expected<std::string> link(std::string_view object, const LinkOptions& options) {
  llvm::Expected<MemoryFile> input = MemoryFile::create("object", object);
  if (!input) {
    return input.takeError();
  }
  llvm::Expected<MemoryFile> output = MemoryFile::create("executable", "");
  if (!output) {
    return output.takeError();
  }
  if (llvm::Error error = runLld(linkerArguments(input->path(), options), *output)) {
    return error;
  }
  return output->read();
}

} // namespace pavo::codegen
