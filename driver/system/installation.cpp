#include "driver/system/installation.h"

#include "codegen/link/linker.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pavo::driver {
namespace {

std::string home() {
  const std::string executable = llvm::sys::fs::getMainExecutable("pavoc", nullptr);
  const llvm::StringRef bin = llvm::sys::path::parent_path(executable);
  return (llvm::sys::path::parent_path(bin) + "/lib/pavo").str();
}

} // namespace

std::string libraryFolder() {
  return home() + "/library";
}

std::string runtimeFolder(const codegen::Target& target) {
  return home() + "/targets/" + std::string(target.triple);
}

bool isInstalled(const codegen::Target& target) {
  return codegen::hasRuntime(runtimeFolder(target));
}

} // namespace pavo::driver
