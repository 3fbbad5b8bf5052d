#include "codegen/ir/foreign/symbols.h"

#include "codegen/ir/foreign/thunks.h"
#include "codegen/ir/foreign/words.h"

namespace pavo::codegen {
namespace {

llvm::Function* declareSymbol(ModuleEmitter& module, foreign::Declaration declaration) {
  const std::string symbol = declaration.symbol();
  llvm::GlobalValue* namesake = module.module.getNamedValue(symbol);
  if (namesake != nullptr && !namesake->hasLocalLinkage() && llvm::isa<llvm::Function>(namesake)) {
    return llvm::cast<llvm::Function>(namesake);
  }
  if (namesake != nullptr && namesake->hasLocalLinkage()) {
    namesake->setName(symbol + ".local");
  }
  DatumBuilder ir(module.module.getContext());
  llvm::Function* function =
      llvm::Function::Create(prototypeOf(ir, declaration.type()),
                             llvm::GlobalValue::ExternalLinkage, symbol, module.module);
  function->setDoesNotThrow();
  // LLVM must neither take it for the C library's own, nor adapt a call with another prototype.
  function->addFnAttr(llvm::Attribute::NoBuiltin);
  function->addFnAttr("thunk");
  return function;
}

} // namespace

void emitSymbolsOfC(ModuleEmitter& module) {
  const core::Linkage& linkage = module.program.linkage;
  for (const foreign::Declaration exported : linkage.exports) {
    llvm::Function* thunk = declareSymbol(module, exported);
    thunk->removeFnAttr("thunk");
    emitExportThunk(module, exported, *thunk, recordOfExport(module, exported));
  }
  if (linkage.externs.empty()) {
    return;
  }
  std::vector<llvm::Constant*> addresses;
  for (const foreign::Declaration needed : linkage.externs) {
    addresses.push_back(declareSymbol(module, needed));
  }
  auto* type = llvm::ArrayType::get(addresses[0]->getType(), addresses.size());
  auto* table =
      new llvm::GlobalVariable(module.module, type, true, llvm::GlobalValue::ExternalLinkage,
                               llvm::ConstantArray::get(type, addresses), "pavo_externs");
  table->setDSOLocal(true);
}

llvm::Constant* addressOfExtern(ModuleEmitter& module, foreign::Declaration function) {
  if (llvm::Function* declared = module.module.getFunction(function.symbol())) {
    return declared;
  }
  return llvm::ConstantPointerNull::get(llvm::PointerType::getUnqual(module.module.getContext()));
}

llvm::Value* recordOfExport(ModuleEmitter& module, foreign::Declaration function) {
  const std::string name = "pavo_export." + function.symbol();
  llvm::GlobalVariable* record = module.module.getNamedGlobal(name);
  return record != nullptr ? record : newRecord(module, name);
}

} // namespace pavo::codegen
