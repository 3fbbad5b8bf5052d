// Copies some functions of a module into a new one. Each global is declared there when it is first
// mentioned, so nothing in the copy depends on the rest of the module.
#pragma once

#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/ValueMapper.h>

#include <functional>

namespace pavo::codegen {

class Extractor final : llvm::ValueMaterializer {
public:
  // Tells which of the variables that get mentioned the copy is to define.
  using Owns = std::function<bool(const llvm::GlobalVariable&)>;

  Extractor(const llvm::Module& whole, Owns owns);

  // Gives its copy.
  llvm::Value* mention(const llvm::Value& value);
  void define(const llvm::Function& function, llvm::GlobalValue::LinkageTypes linkage);
  // Gives the new module's bitcode.
  std::string finish();

private:
  llvm::Value* materialize(llvm::Value* value) override;

  Owns owns_;
  llvm::Module module_;
  llvm::ValueToValueMapTy copies_;
  std::vector<const llvm::GlobalVariable*> ownData_;
};

} // namespace pavo::codegen
