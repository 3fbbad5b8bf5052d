#include "driver/system/installation.h"

#include "codegen/link/linker.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <cerrno>

namespace pavo::driver {
namespace {

// Found at the start: a REPL or a language server may outlive its executable, as in an upgrade.
// The name by which it was run serves where there is no /proc.
const std::string kExecutable = llvm::sys::fs::getMainExecutable(program_invocation_name, nullptr);
const std::string kHome =
    (llvm::sys::path::parent_path(llvm::sys::path::parent_path(kExecutable)) + "/lib/pavo").str();

} // namespace

std::string executablePath() {
  return kExecutable;
}

std::string libraryFolder() {
  return kHome + "/library";
}

std::string runtimeFolder(const codegen::Target& target) {
  return kHome + "/targets/" + std::string(target.triple);
}

bool isInstalled(const codegen::Target& target) {
  return codegen::hasRuntime(target, runtimeFolder(target));
}

} // namespace pavo::driver
