#include "codegen/ir/debug_info.h"

#include <llvm/IR/Module.h>

namespace pavo::codegen {

DebugInfo::DebugInfo(llvm::Module& module, const Sources& sources, const EmitOptions& options)
    : sources_(sources), isOptimised_(options.optimise) {
  if (!options.debugInfo) {
    return;
  }
  builder_.emplace(module);
  const auto entry = llvm::find_if(sources.files(), [](const SourceFile& file) {
    return file.role() == SourceFile::Role::User;
  });
  // Pavo has no language code, and debuggers do the least harm to C.
  builder_->createCompileUnit(llvm::dwarf::DW_LANG_C, fileOf(&*entry), "pavoc", isOptimised_, "",
                              0);
  module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  module.addModuleFlag(llvm::Module::Max, "Dwarf Version", 5);
}

llvm::DIFile* DebugInfo::fileOf(const SourceFile* file) {
  llvm::DIFile*& known = files_[file];
  if (known == nullptr) {
    // No folder, so that the output does not depend on where it was built.
    known = builder_->createFile(file != nullptr ? file->name() : "<generated>", ".");
  }
  return known;
}

void DebugInfo::describe(const flow::Function& function, llvm::Function& code, DatumBuilder& ir,
                         llvm::DINode::DIFlags flags) {
  if (!builder_) {
    return;
  }
  const Place place = sources_.placeOf(function.origin);
  llvm::DIFile* file = fileOf(place.file);
  llvm::DISubprogram* subprogram = builder_->createFunction(
      file, function.title(), "", file, place.line,
      builder_->createSubroutineType(builder_->getOrCreateTypeArray({})), place.line, flags,
      llvm::DISubprogram::toSPFlags(true, true, isOptimised_));
  code.setSubprogram(subprogram);
  ir.SetCurrentDebugLocation(
      llvm::DILocation::get(ir.getContext(), place.line, place.column, subprogram));
}

void DebugInfo::moveTo(OriginId origin, DatumBuilder& ir) {
  if (!builder_ || origin == 0) {
    return;
  }
  const Place place = sources_.placeOf(origin);
  llvm::DILocalScope* scope = ir.GetInsertBlock()->getParent()->getSubprogram();
  if (llvm::DIFile* file = fileOf(place.file); file != scope->getFile()) {
    scope = builder_->createLexicalBlockFile(scope, file);
  }
  ir.SetCurrentDebugLocation(
      llvm::DILocation::get(ir.getContext(), place.line, place.column, scope));
}

void DebugInfo::finish() {
  if (builder_) {
    builder_->finalize();
  }
}

} // namespace pavo::codegen
