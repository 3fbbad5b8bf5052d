#include "codegen/ir/debug_info.h"

#include "codegen/backend/call_records.h"

#include <llvm/IR/Module.h>
#include <llvm/Support/Path.h>

namespace pavo::codegen {
namespace {

constexpr unsigned kWordBits = 64;

// The pretty-printer finds it by its name.
llvm::DIType* createValueType(llvm::DIBuilder& builder, llvm::DIFile* file) {
  llvm::DIType* word = builder.createBasicType("word", kWordBits, llvm::dwarf::DW_ATE_unsigned);
  const auto member = [&](const char* name, unsigned index) -> llvm::Metadata* {
    return builder.createMemberType(nullptr, name, file, 0, kWordBits, 0, Word{index} * kWordBits,
                                    llvm::DINode::FlagZero, word);
  };
  return builder.createStructType(
      nullptr, "pavo_value", file, 0, Word{2} * kWordBits, 0, llvm::DINode::FlagZero, nullptr,
      builder.getOrCreateArray({member("tag", 0), member("payload", 1)}));
}

} // namespace

DebugInfo::DebugInfo(llvm::Module& module, const Sources& sources, const EmitOptions& options)
    : module_(module), sources_(sources), isForDebugger_(options.debugInfo),
      isOptimised_(options.optimise), builder_(module) {
  if (isForDebugger_) {
    entryFile_ = &*llvm::find_if(sources.files(), [](const SourceFile& file) {
      return file.role() == SourceFile::Role::User;
    });
    valueType_ = createValueType(builder_, fileOf(entryFile_));
  }
  // Pavo has no language code, and debuggers do the least harm to C. And given an index of names,
  // gdb would not look for the unit that holds an address.
  using Unit = llvm::DICompileUnit;
  unit_ =
      builder_.createCompileUnit(llvm::dwarf::DW_LANG_C, fileOf(entryFile_), "pavoc", isOptimised_,
                                 "", 0, "", isForDebugger_ ? Unit::FullDebug : Unit::NoDebug, 0,
                                 true, false, Unit::DebugNameTableKind::None);
  module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  module.addModuleFlag(llvm::Module::Max, "Dwarf Version", 5);
}

llvm::DIFile* DebugInfo::fileOf(const SourceFile* file) {
  llvm::DIFile*& known = files_[file];
  if (known == nullptr) {
    // No folder, so that the output does not depend on where it was built.
    known = builder_.createFile(file != nullptr ? file->name() : "<generated>", ".");
  }
  return known;
}

llvm::DIType* DebugInfo::typeOf(Rep rep) {
  switch (rep) {
  case Rep::Bool:
    return builder_.createBasicType("bool", 8, llvm::dwarf::DW_ATE_boolean);
  case Rep::Int:
    return builder_.createBasicType("int64", kWordBits, llvm::dwarf::DW_ATE_signed);
  case Rep::Float:
    return builder_.createBasicType("double", kWordBits, llvm::dwarf::DW_ATE_float);
  case Rep::Tagged:
    break;
  }
  return valueType_;
}

void DebugInfo::describe(const flow::Function& function, llvm::Function& code, DatumBuilder& ir,
                         llvm::StringRef sites) {
  if (function.parent == nullptr) {
    return;
  }
  const Place place = isForDebugger_ ? placeOf(function.origin) : Place{};
  llvm::DIFile* file = fileOf(place.file != nullptr ? place.file : entryFile_);
  // An entry has a name of its own, or a breakpoint on the function would be met twice a call.
  const bool isEntry = sites.empty();
  llvm::DISubprogram* subprogram = builder_.createFunction(
      file, std::string(function.title()) + (isEntry ? ".entry" : ""), "", file, place.line,
      builder_.createSubroutineType(builder_.getOrCreateTypeArray({})), place.line,
      isEntry ? llvm::DINode::FlagArtificial : llvm::DINode::FlagZero,
      llvm::DISubprogram::toSPFlags(true, true, isOptimised_), nullptr, nullptr, nullptr,
      isEntry ? nullptr : annotationOfSites(module_.getContext(), sites));
  code.setSubprogram(subprogram);
  ir.SetCurrentDebugLocation(
      llvm::DILocation::get(ir.getContext(), place.line, place.column, subprogram));
}

llvm::Constant* DebugInfo::global(const flow::DebugVariable& variable) {
  const Place place = placeOf(variable.origin);
  std::string name(variable.name->text());
  if (place.file != entryFile_) {
    name.insert(0, llvm::sys::path::stem(place.fileName()).str() + "/");
  }
  llvm::GlobalVariable*& global = globals_[name];
  if (global == nullptr) {
    DatumBuilder ir(module_.getContext());
    global = new llvm::GlobalVariable(
        module_, ir.pairType(), false, llvm::GlobalValue::InternalLinkage,
        llvm::ConstantStruct::get(ir.pairType(), ir.word(kUnavailable), ir.word(0)),
        "pavo.debug." + name);
    global->addDebugInfo(builder_.createGlobalVariableExpression(
        unit_, name, "", fileOf(place.file), place.line, valueType_, true));
  }
  return global;
}

} // namespace pavo::codegen
