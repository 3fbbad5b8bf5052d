// What all of a module's functions share under `-g`: DWARF's files, types and toplevel variables.
// Without it, functions are described only so far that LLVM keeps track of their calls' sites.
#pragma once

#include "codegen/ir/datum.h"
#include "codegen/ir/emit.h"

#include <llvm/IR/DIBuilder.h>

namespace pavo::codegen {

// The tag of a variable that has no value yet, or has given it up. share/gdb/pavo.py knows it.
inline constexpr Word kUnavailable = tags::shape(Kind::TailCall);

class DebugInfo {
public:
  DebugInfo(llvm::Module& module, const Sources& sources, const EmitOptions& options);

  // The outermost function only calls the parts of the toplevel, and so is left out.
  bool covers(const flow::Function& function) const {
    return isForDebugger_ && function.parent != nullptr;
  }

  // Also moves `ir` to the function's first line. `sites` is the symbol of its sites, which the
  // entry of a closure does not have.
  void describe(const flow::Function& function, llvm::Function& code, DatumBuilder& ir,
                llvm::StringRef sites = {});
  void finish() { builder_.finalize(); }
  Place placeOf(OriginId origin) const { return sources_.placeOf(origin); }

  // The rest are for functions that it covers.
  llvm::DIBuilder& builder() { return builder_; }
  llvm::DIFile* fileOf(const SourceFile* file);
  llvm::DIType* typeOf(Rep rep);
  // A tagged value. A later definition of a name takes over the place of an earlier one.
  llvm::Constant* global(const flow::DebugVariable& variable);

private:
  llvm::Module& module_;
  const Sources& sources_;
  bool isForDebugger_;
  bool isOptimised_;
  const SourceFile* entryFile_ = nullptr;
  llvm::DIBuilder builder_;
  llvm::DICompileUnit* unit_ = nullptr;
  llvm::DIType* valueType_ = nullptr;
  llvm::DenseMap<const SourceFile*, llvm::DIFile*> files_;
  llvm::StringMap<llvm::GlobalVariable*> globals_;
};

} // namespace pavo::codegen
