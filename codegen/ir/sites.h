// The sites of one function: see runtime/abi/call_tables.h.
//
// Code names a site only by its index in its own function's array, and the array is a global of its
// own. So a function's IR stays the same when lines come or go before it.
#pragma once

#include "codegen/ir/module_emitter.h"

namespace pavo::codegen {

class Sites {
public:
  Sites(ModuleEmitter& module, const flow::Function& function);

  llvm::StringRef symbol() const { return placeholder_->getName(); }
  // As a word.
  llvm::Constant* addressOf(OriginId origin);
  // Makes the calls that `ir` adds from now on those of this instruction.
  void locate(DatumBuilder& ir, const flow::Instruction& instruction);
  // Once the function is complete.
  void finish();

private:
  using Index = unsigned;
  static constexpr Index kNoCaller = ~Index{0};

  struct Entry {
    Place place;
    std::string_view function;
    Index caller;
  };

  Index indexOf(OriginId origin);
  Index indexOf(OriginId origin, std::string_view function, Index caller);
  llvm::Constant* layOut() const;

  ModuleEmitter& module_;
  const flow::Function& function_;
  llvm::GlobalVariable* placeholder_;
  std::vector<Entry> entries_;
  llvm::DenseMap<std::tuple<OriginId, llvm::StringRef, Index>, Index> indices_;
};

} // namespace pavo::codegen
