// Copies blocks within their function, and keeps it in SSA form.
#pragma once

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/BasicBlock.h>

namespace pavo::codegen {

using Blocks = llvm::SetVector<llvm::BasicBlock*>;
using Edge = std::pair<llvm::BasicBlock*, llvm::BasicBlock*>;

// Each of `entries` leads into `blocks`, and from now on leads into the copy. The copy leaves by
// the same exits as the original, and by any edge to `loopHeader`, which stays with the original.
void duplicate(const Blocks& blocks, llvm::ArrayRef<Edge> entries, llvm::BasicBlock* loopHeader);

} // namespace pavo::codegen
