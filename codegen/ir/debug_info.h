// DWARF for `-g`: each function's name and place, and the line of each instruction.
#pragma once

#include "codegen/ir/datum.h"
#include "codegen/ir/emit.h"

#include <llvm/IR/DIBuilder.h>

namespace pavo::codegen {

// Does nothing unless the options ask for debug information.
class DebugInfo {
public:
  DebugInfo(llvm::Module& module, const Sources& sources, const EmitOptions& options);

  // Also moves `ir` to the function's first line.
  void describe(const flow::Function& function, llvm::Function& code, DatumBuilder& ir,
                llvm::DINode::DIFlags flags = llvm::DINode::FlagZero);
  void moveTo(OriginId origin, DatumBuilder& ir);
  void finish();

private:
  llvm::DIFile* fileOf(const SourceFile* file);

  const Sources& sources_;
  bool isOptimised_;
  std::optional<llvm::DIBuilder> builder_;
  llvm::DenseMap<const SourceFile*, llvm::DIFile*> files_;
};

} // namespace pavo::codegen
