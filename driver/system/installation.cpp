#include "driver/system/installation.h"

#include "codegen/link/linker.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pavo::driver {
namespace {

std::string findHome() {
  const std::string executable = llvm::sys::fs::getMainExecutable("pavoc", nullptr);
  const llvm::StringRef bin = llvm::sys::path::parent_path(executable);
  return (llvm::sys::path::parent_path(bin) + "/lib/pavo").str();
}

// Found at the start: a REPL or a language server may outlive its executable, as in an upgrade.
const std::string kHome = findHome();

} // namespace

std::string libraryFolder() {
  return kHome + "/library";
}

std::string runtimeFolder(const codegen::Target& target) {
  return kHome + "/targets/" + std::string(target.triple);
}

bool isInstalled(const codegen::Target& target) {
  return codegen::hasRuntime(runtimeFolder(target));
}

} // namespace pavo::driver
