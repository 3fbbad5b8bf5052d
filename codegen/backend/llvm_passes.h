// Which of LLVM's optimisations run at each level.
#pragma once

#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>

namespace pavo::codegen {

// `level` is 1 to 3.
void runLlvmPasses(llvm::Module& module, llvm::TargetMachine& machine, unsigned level);

} // namespace pavo::codegen
