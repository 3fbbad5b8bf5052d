// What all of a module's functions share under `-g`: DWARF's files, types and toplevel variables,
// and the texts of the call stack.
#pragma once

#include "codegen/ir/datum.h"
#include "codegen/ir/emit.h"

#include <llvm/IR/DIBuilder.h>

namespace pavo::codegen {

// The tag of a variable that has no value yet, or has given it up. share/gdb/pavo.py knows it.
inline constexpr Word kUnavailable = tags::shape(Kind::TailCall);

// Does nothing unless the options ask for debug information.
class DebugInfo {
public:
  DebugInfo(llvm::Module& module, const Sources& sources, const EmitOptions& options);

  // The outermost function only calls the parts of the toplevel, and so is left out.
  bool covers(const flow::Function& function) const {
    return builder_.has_value() && function.parent != nullptr;
  }

  // Also moves `ir` to the function's first line.
  void describe(const flow::Function& function, llvm::Function& code, DatumBuilder& ir,
                llvm::DINode::DIFlags flags = llvm::DINode::FlagZero);
  void finish();

  // The rest are for functions that it covers.
  llvm::DIBuilder& builder() { return *builder_; }
  Place placeOf(OriginId origin) const { return sources_.placeOf(origin); }
  llvm::DIFile* fileOf(const SourceFile* file);
  llvm::DIType* typeOf(Rep rep);
  // A tagged value. A later definition of a name takes over the place of an earlier one.
  llvm::Constant* global(const flow::DebugVariable& variable);
  llvm::Constant* frameText(const flow::Function& function, OriginId origin);

private:
  llvm::Module& module_;
  const Sources& sources_;
  bool isOptimised_;
  const SourceFile* entryFile_ = nullptr;
  std::optional<llvm::DIBuilder> builder_;
  llvm::DICompileUnit* unit_ = nullptr;
  llvm::DIType* valueType_ = nullptr;
  llvm::DenseMap<const SourceFile*, llvm::DIFile*> files_;
  llvm::StringMap<llvm::GlobalVariable*> globals_;
  llvm::StringMap<llvm::Constant*> frameTexts_;
};

} // namespace pavo::codegen
