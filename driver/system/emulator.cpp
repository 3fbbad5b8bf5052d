#include "driver/system/emulator.h"

#include <fmt/format.h>
#include <llvm/Support/Program.h>

#include <cstdlib>
#include <unistd.h>

namespace pavo::driver {
namespace {

// Wine decodes arguments and the names of files by the locale.
bool localeIsUtf8() {
  for (const char* name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    if (const llvm::StringRef value = std::getenv(name); !value.empty()) {
      return value.contains_insensitive("utf-8") || value.contains_insensitive("utf8");
    }
  }
  return false;
}

// What the user has set stays.
void prepareForWine() {
  setenv("WINEDEBUG", "-all", 0);
  setenv("WINEDLLOVERRIDES", "mscoree,mshtml=", 0); // or it would offer to download these
  if (!localeIsUtf8()) {
    setenv("LC_ALL", "C.UTF-8", 1);
  }
}

} // namespace

llvm::Expected<std::string> prepareEmulator(const codegen::Target& target) {
  const bool isWine = target.isWindows();
  const std::string name = isWine ? "wine" : "qemu-" + std::string(target.architecture);
  for (const std::string& candidate : {name, name + (isWine ? "64" : "-static")}) {
    if (llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(candidate)) {
      if (isWine) {
        prepareForWine();
      }
      return *path;
    }
  }
  return llvm::createStringError("running a program for " + llvm::Twine(target.triple) + " needs " +
                                 name + "; install the package " + (isWine ? "wine" : "qemu-user"));
}

// Wine has its server open every file, and to that `self` would mean another process.
std::string pathForChild(const codegen::MemoryFile& file, const codegen::Target& target) {
  return target.isWindows() ? fmt::format("/proc/{}/fd/{}", getpid(), file.descriptor())
                            : file.path();
}

} // namespace pavo::driver
