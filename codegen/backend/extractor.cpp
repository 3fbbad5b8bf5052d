#include "codegen/backend/extractor.h"

#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/Transforms/Utils/Cloning.h>

namespace pavo::codegen {

Extractor::Extractor(const llvm::Module& whole, Owns owns)
    : owns_(std::move(owns)), module_("part", whole.getContext()) {
  module_.setTargetTriple(whole.getTargetTriple());
  module_.setDataLayout(whole.getDataLayout());
  if (llvm::NamedMDNode* flags = whole.getModuleFlagsMetadata()) {
    for (llvm::MDNode* flag : flags->operands()) {
      module_.addModuleFlag(flag);
    }
  }
}

llvm::Value* Extractor::mention(const llvm::Value& value) {
  return llvm::MapValue(&value, copies_, llvm::RF_None, nullptr, this);
}

void Extractor::define(const llvm::Function& function, llvm::GlobalValue::LinkageTypes linkage) {
  auto& copy = *llvm::cast<llvm::Function>(mention(function));
  for (const auto& [parameter, twin] : llvm::zip_equal(function.args(), copy.args())) {
    copies_[&parameter] = &twin;
  }
  llvm::SmallVector<llvm::ReturnInst*> returns;
  llvm::CloneFunctionInto(&copy, &function, copies_, llvm::CloneFunctionChangeType::DifferentModule,
                          returns, "", nullptr, nullptr, this);
  copy.setLinkage(linkage);
  // Cloning lists only the units that instructions name, and none does in a function without calls.
  if (const llvm::DISubprogram* description = copy.getSubprogram()) {
    llvm::NamedMDNode& units = *module_.getOrInsertNamedMetadata("llvm.dbg.cu");
    if (!llvm::is_contained(units.operands(), description->getUnit())) {
      units.addOperand(description->getUnit());
    }
  }
}

llvm::Value* Extractor::materialize(llvm::Value* value) {
  constexpr auto kExternal = llvm::GlobalValue::ExternalLinkage;
  if (const auto* function = llvm::dyn_cast<llvm::Function>(value)) {
    auto* copy = llvm::Function::Create(function->getFunctionType(), kExternal, function->getName(),
                                        module_);
    copy->copyAttributesFrom(function);
    return copy;
  }
  const auto* variable = llvm::dyn_cast<llvm::GlobalVariable>(value);
  if (variable == nullptr) {
    return nullptr;
  }
  auto* copy = new llvm::GlobalVariable(module_, variable->getValueType(), variable->isConstant(),
                                        kExternal, nullptr, variable->getName());
  copy->copyAttributesFrom(variable);
  if (owns_(*variable)) {
    ownData_.push_back(variable);
  }
  return copy;
}

std::string Extractor::finish() {
  while (!ownData_.empty()) { // an initialiser may mention more
    for (const llvm::GlobalVariable* variable : std::exchange(ownData_, {})) {
      auto& copy = *llvm::cast<llvm::GlobalVariable>(mention(*variable));
      copy.setInitializer(llvm::cast<llvm::Constant>(mention(*variable->getInitializer())));
      copy.setLinkage(variable->getLinkage());
    }
  }
  // Cloning makes this list even if there is no debug information.
  llvm::NamedMDNode* units = module_.getNamedMetadata("llvm.dbg.cu");
  if (units != nullptr && units->getNumOperands() == 0) {
    module_.eraseNamedMetadata(units);
  }
  llvm::SmallString<0> bitcode;
  llvm::BitcodeWriter writer(bitcode);
  writer.writeModule(module_);
  writer.writeStrtab();
  return std::string(bitcode);
}

} // namespace pavo::codegen
