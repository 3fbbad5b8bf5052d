// Turns what `--cpu` says into LLVM's name and features. LLVM itself only warns about a name that
// it does not know, and aborts on a 32-bit one.
#pragma once

#include "codegen/target/target.h"

#include <llvm/Support/Error.h>

#include <string>

namespace llvm {
class Target;
} // namespace llvm

namespace pavo::codegen {

struct Cpu {
  std::string name;
  std::string features;
};

llvm::Expected<Cpu> chooseCpu(const Target& target, const llvm::Target& llvmTarget,
                              std::string_view request);

} // namespace pavo::codegen
