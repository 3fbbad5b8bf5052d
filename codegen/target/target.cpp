// The table of targets. A new one also needs a file in cmake/toolchains/.
#include "codegen/target/target.h"

#include <llvm/Support/TargetSelect.h>
#include <llvm/TargetParser/Triple.h>

namespace pavo::codegen {
namespace {

// Registering only the one backend that is needed saves time on every run.
#define PAVO_LLVM_BACKEND(Name)                                                                    \
  [] {                                                                                             \
    LLVMInitialize##Name##TargetInfo();                                                            \
    LLVMInitialize##Name##Target();                                                                \
    LLVMInitialize##Name##TargetMC();                                                              \
    LLVMInitialize##Name##AsmPrinter();                                                            \
    LLVMInitialize##Name##AsmParser();                                                             \
  }

constexpr Target kTargets[] = {
    {.triple = "x86_64-linux-gnu",
     .architecture = "x86_64",
     .isBigEndian = false,
     .tailCallWords = 6,
     .returnsValueInMemory = false,
     .dynamicLoader = "/lib64/ld-linux-x86-64.so.2",
     .baselineCpu = "x86-64",
     .wideFeature = "+64bit",
     .blankRegister = "RSP",
     .stackReach = 1 << 30,
     .registerWithLlvm = PAVO_LLVM_BACKEND(X86)},
    {.triple = "aarch64-linux-gnu",
     .architecture = "aarch64",
     .isBigEndian = false,
     .tailCallWords = 8,
     .returnsValueInMemory = false,
     .linkerFlag = "--fix-cortex-a53-843419",
     .dynamicLoader = "/lib/ld-linux-aarch64.so.1",
     .baselineCpu = "generic",
     .blankRegister = "XZR",
     .stackReach = 32'000,
     .registerWithLlvm = PAVO_LLVM_BACKEND(AArch64)},
    {.triple = "riscv64-linux-gnu",
     .architecture = "riscv64",
     .isBigEndian = false,
     .tailCallWords = 8,
     .returnsValueInMemory = false,
     .signExtendsUnsigned32 = true,
     .dynamicLoader = "/lib/ld-linux-riscv64-lp64d.so.1",
     .baselineCpu = "generic-rv64",
     .features = "+m,+a,+f,+d,+c",
     .abi = "lp64d",
     .wideFeature = "+64bit",
     .blankRegister = "X0",
     .stackReach = 2'000,
     .registerWithLlvm = PAVO_LLVM_BACKEND(RISCV)},
    {.triple = "s390x-linux-gnu",
     .architecture = "s390x",
     .isBigEndian = true,
     .tailCallWords = 4,
     .returnsValueInMemory = true,
     .dynamicLoader = "/lib/ld64.so.1",
     .baselineCpu = "z196",
     .blankRegister = "R15D",
     .stackReach = 500'000,
     .registerWithLlvm = PAVO_LLVM_BACKEND(SystemZ)},
    {.triple = "x86_64-windows-gnu",
     .system = &kWindows,
     .debianTriple = "x86_64-w64-mingw32",
     .architecture = "x86_64",
     .isBigEndian = false,
     .tailCallWords = 4,
     .returnsValueInMemory = true,
     .baselineCpu = "x86-64",
     .wideFeature = "+64bit",
     .blankRegister = "RSP",
     .stackReach = 1 << 30,
     .registerWithLlvm = PAVO_LLVM_BACKEND(X86)},
};

#undef PAVO_LLVM_BACKEND

// A spelling that names no system means Linux. Any C library that it names must be GNU's, or MinGW.
const System* systemOf(std::string_view spelling, const llvm::Triple& triple) {
  const llvm::StringRef rest = triple.getOSAndEnvironmentName();
  if (triple.getArchName() == triple.str() || rest == "linux" || rest == "linux-gnu") {
    return &kLinux;
  }
  return triple.isWindowsGNUEnvironment() || spelling.ends_with("-windows") ? &kWindows : nullptr;
}

} // namespace

std::span<const Target> allTargets() {
  return kTargets;
}

const Target& hostTarget() {
  return *findTarget(PAVO_HOST_TRIPLE);
}

const Target* findTarget(std::string_view spelling) {
  const llvm::Triple triple(llvm::Triple::normalize(spelling));
  const System* system = systemOf(spelling, triple);
  for (const Target& target : kTargets) {
    const llvm::Triple known(target.triple);
    if (target.system == system && known.getArch() == triple.getArch() &&
        known.getSubArch() == triple.getSubArch()) {
      return &target;
    }
  }
  return nullptr;
}

} // namespace pavo::codegen
