// Calls lld as a library, which takes a fraction of the time that starting a C compiler does.
// Both the object and the executable stay in memory: given a path, lld would delete the old
// output before it writes the new one.
#include "codegen/link/linker.h"

#include "codegen/link/archive.h"
#include "codegen/link/memory_file.h"
#include "codegen/link/windows.h"
#include "runtime/os/descriptor.h"
#include "runtime/system/ending.h"

#include <lld/Common/Driver.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Object/ArchiveWriter.h>
#include <llvm/Support/CrashRecoveryContext.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <cerrno>
#include <fcntl.h>
#include <unistd.h>

LLD_HAS_DRIVER(coff)
LLD_HAS_DRIVER(elf)

namespace pavo::codegen {
namespace {

constexpr const char* kFilesBefore[] = {"crt1.o", "crti.o", "crtbeginT.o"};
constexpr const char* kRuntimeArchive = "libpavo_runtime.a";
// lld searches archives in any order, and takes nothing from one that nothing refers to: only a
// program that names `eval` or `expand` pays for the frontend. That is first, since for Windows the
// runtime's weak mention of those two would pass for their definition.
constexpr const char* kOwnArchives[] = {"libpavo_frontend.a", kRuntimeArchive,
                                        "libpavo_math.a",     "libpavo_re2.a",
                                        "libpavo_utf8proc.a", "libgc.a"};
constexpr const char* kStaticSystem[] = {"libstdc++.a", "libm.a", "libgcc.a", "libgcc_eh.a",
                                         "libc.a"};
// What the shared forms of those leave out.
constexpr const char* kBesideSharedSystem[] = {"libc_nonshared.a", "libgcc.a"};
constexpr const char* kFilesAfter[] = {"crtend.o", "crtn.o"};

// Besides its functions. All the Pavo libraries of a C program share these.
constexpr const char* kExportsOfEveryLibrary[] = {"pavo_error", "pavo_latest_error"};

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

using Arguments = std::vector<std::string>;

Arguments elfCommand() {
  return {"ld.lld", "--threads=1", "--error-limit=0", "-o", "-"};
}

// The flags that every kind of output has.
Arguments startArguments(const LinkOptions& options) {
  Arguments arguments = elfCommand();
  arguments.insert(arguments.end(), {"--gc-sections", "-L", options.runtimeFolder});
  if (!options.keepDebugInfo) {
    arguments.emplace_back("--strip-debug"); // symbols stay, so that profilers show names
  }
  if (options.usesC) {
    arguments.emplace_back("--undefined=pavo_externs"); // see codegen/ir/foreign/symbols.h
  }
  return arguments;
}

void addInstalled(Arguments& arguments, llvm::ArrayRef<const char*> names,
                  const LinkOptions& options) {
  for (const char* name : names) {
    arguments.push_back(options.runtimeFolder + "/" + name);
  }
}

void addBesideSharedSystem(Arguments& arguments, const std::string& runtimeFolder) {
  for (const char* name : kBesideSharedSystem) {
    arguments.push_back(runtimeFolder + "/" + name);
  }
}

// A shared library is found at run time where it is now.
void addLibraries(Arguments& arguments, llvm::ArrayRef<LibraryFile> libraries) {
  for (const LibraryFile& library : libraries) {
    arguments.push_back(library.path);
    if (library.isShared) {
      const std::string folder = llvm::sys::path::parent_path(library.path).str();
      arguments.push_back("--library-path=" + folder); // for what a linker script names
      if (!library.isUsual) {
        arguments.push_back("--rpath=" + folder);
      }
    }
  }
}

Arguments argumentsForExecutable(const std::string& object, const LinkOptions& options) {
  if (options.target->isWindows()) {
    Arguments runtime;
    addInstalled(runtime, kOwnArchives, options);
    Arguments arguments = {"lld-link", "-threads:1", "-errorlimit:0", "-out:-"};
    llvm::append_range(arguments, argumentsForWindows(object, runtime, options));
    return arguments;
  }
  Arguments arguments = startArguments(options);
  const bool isStatic = options.dynamicLoader.empty();
  arguments.push_back(isStatic ? "-static"
                               : "--dynamic-linker=" + std::string(options.dynamicLoader));
  if (!options.target->linkerFlag.empty()) {
    arguments.emplace_back(options.target->linkerFlag);
  }
  // A profiler needs the first to walk the stack, and the second to know the program again.
  arguments.insert(arguments.end(), {"--eh-frame-hdr", "--build-id=sha1"});
  addInstalled(arguments, kFilesBefore, options);
  arguments.insert(arguments.end(), {"--whole-archive", object, "--no-whole-archive"});
  addLibraries(arguments, options.libraries);
  addInstalled(arguments, kOwnArchives, options);
  addInstalled(arguments, isStatic ? llvm::ArrayRef(kStaticSystem) : kBesideSharedSystem, options);
  addInstalled(arguments, kFilesAfter, options);
  return arguments;
}

// One object, with what the exports need of the runtime. Without its groups of sections, a later
// link cannot drop an inline function of ours for one that the hidden symbols no longer name.
Arguments argumentsForLibrary(const std::string& object, llvm::ArrayRef<std::string> exports,
                              const LinkOptions& options) {
  Arguments arguments = startArguments(options);
  arguments.insert(arguments.end(), {"--relocatable", "--force-group-allocation"});
  for (const std::string& symbol : exports) {
    arguments.push_back("--undefined=" + symbol);
  }
  arguments.insert(arguments.end(), {"--whole-archive", object, "--no-whole-archive"});
  addInstalled(arguments, kOwnArchives, options);
  return arguments;
}

llvm::Error runLld(const Arguments& arguments, const MemoryFile& output, bool hasUsersInputs) {
  const auto pointers = llvm::to_vector(
      llvm::map_range(arguments, [](const std::string& argument) { return argument.c_str(); }));
  std::string messages;
  llvm::raw_string_ostream stream(messages);
  const StdoutRedirection redirection(output.descriptor());
  // Without this, lld would end the process on some errors, and its messages would be lost.
  llvm::CrashRecoveryContext::Enable();
  const lld::Result result = lld::lldMain(
      pointers, stream, stream, {{lld::Gnu, &lld::elf::link}, {lld::WinLink, &lld::coff::link}});
  llvm::CrashRecoveryContext::Disable();
  if (result.retCode != 0) {
    // lld tells the cause of a failure only in words.
    if (messages.find(os::describe(ENOMEM)) != std::string::npos) {
      outOfMemory();
    }
    if (hasUsersInputs) {
      return llvm::make_error<LinkFailure>(messages);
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

llvm::Expected<std::string> outputOfLld(const Arguments& arguments, bool hasUsersInputs) {
  llvm::Expected<MemoryFile> output = MemoryFile::create("output", "");
  if (!output) {
    return output.takeError();
  }
  if (llvm::Error error = runLld(arguments, *output, hasUsersInputs)) {
    return error;
  }
  return output->read();
}

llvm::Expected<std::string> linkLibrary(const std::string& object, const LinkOptions& options) {
  std::vector<std::string> exports = options.exports;
  llvm::append_range(exports, kExportsOfEveryLibrary);
  llvm::Expected<std::string> whole =
      outputOfLld(argumentsForLibrary(object, exports, options), options.usesC);
  return whole ? makeArchive(*whole, exports, options.libraries) : whole.takeError();
}

} // namespace

char LinkFailure::ID = 0;

bool LinkFailure::lacks(const std::string& symbol) const {
  return llvm::is_contained(lacking(), symbol);
}

std::vector<std::string> LinkFailure::lacking() const {
  std::vector<std::string> symbols;
  for (const llvm::StringRef line : llvm::split(messages_, '\n')) {
    if (const llvm::StringRef symbol = line.split("undefined symbol: ").second; !symbol.empty()) {
      symbols.push_back(symbol.str());
    }
  }
  return symbols;
}

void LinkFailure::log(llvm::raw_ostream& out) const {
  constexpr std::size_t kMostLines = 40;
  out << "linking failed";
  std::size_t count = 0;
  for (llvm::StringRef line : llvm::split(llvm::StringRef(messages_).rtrim(), '\n')) {
    if (++count > kMostLines) {
      out << "\n  ...";
      return;
    }
    line.consume_front("ld.lld: error: ");
    line.consume_front("lld-link: error: ");
    out << (line.empty() ? "" : "\n  ") << line;
  }
}

bool hasRuntime(const Target& target, const std::string& folder) {
  const auto exists = [&](const char* name) { return llvm::sys::fs::exists(folder + "/" + name); };
  if (target.isWindows()) {
    return llvm::all_of(kOwnArchives, exists) && llvm::all_of(systemFilesForWindows(), exists);
  }
  return llvm::all_of(kFilesBefore, exists) && llvm::all_of(kOwnArchives, exists) &&
         llvm::all_of(kStaticSystem, exists) && llvm::all_of(kFilesAfter, exists);
}

bool isNameOfRuntime(const std::string& symbol, const std::string& folder) {
  if (!symbol.starts_with("pavo_")) {
    return false;
  }
  // A table of strings may hold one name as the end of another, so only the NUL after it counts.
  const auto archive = llvm::MemoryBuffer::getFile(folder + "/" + kRuntimeArchive);
  return archive && (*archive)->getBuffer().contains(symbol + '\0');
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
  return options.isLibrary
             ? linkLibrary(input->path(), options)
             : outputOfLld(argumentsForExecutable(input->path(), options), options.usesC);
}

std::vector<std::string> findUndefined(llvm::ArrayRef<std::string> functions,
                                       llvm::ArrayRef<LibraryFile> libraries,
                                       const std::string& runtimeFolder) {
  Arguments arguments = elfCommand();
  arguments.insert(arguments.end(), {"--gc-sections", "--no-demangle", "--entry=0"});
  for (const std::string& symbol : functions) {
    arguments.push_back("--undefined=" + symbol);
  }
  addLibraries(arguments, libraries);
  addBesideSharedSystem(arguments, runtimeFolder);
  std::vector<std::string> symbols;
  llvm::handleAllErrors(
      outputOfLld(arguments, true).takeError(),
      [&](const LinkFailure& failure) { symbols = failure.lacking(); },
      [](const llvm::ErrorInfoBase&) {});
  return symbols;
}

llvm::Expected<std::string> linkShared(llvm::ArrayRef<LibraryFile> libraries,
                                       const std::string& runtimeFolder) {
  // Code that was compiled for an executable takes its own symbols to be in the same file.
  Arguments arguments = elfCommand();
  arguments.insert(arguments.end(),
                   {"--shared", "-Bsymbolic", "--eh-frame-hdr", "--whole-archive"});
  addLibraries(arguments, libraries);
  arguments.emplace_back("--no-whole-archive");
  addBesideSharedSystem(arguments, runtimeFolder);
  return outputOfLld(arguments, true);
}

} // namespace pavo::codegen
