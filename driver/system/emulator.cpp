#include "driver/system/emulator.h"

#include <llvm/Support/Program.h>

namespace pavo::driver {

llvm::Expected<std::string> findEmulator(const codegen::Target& target) {
  const std::string name = "qemu-" + std::string(target.architecture);
  for (const std::string& candidate : {name, name + "-static"}) {
    if (llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(candidate)) {
      return *path;
    }
  }
  return llvm::createStringError("running a program for " + llvm::Twine(target.triple) + " needs " +
                                 name + "; install the package qemu-user");
}

} // namespace pavo::driver
