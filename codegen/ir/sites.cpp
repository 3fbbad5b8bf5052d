#include "codegen/ir/sites.h"

#include "codegen/backend/call_records.h"
#include "runtime/abi/call_tables.h"

#include <llvm/IR/InstIterator.h>
#include <llvm/Support/EndianStream.h>

namespace pavo::codegen {

Sites::Sites(ModuleEmitter& module, const flow::Function& function)
    : module_(module), function_(function),
      placeholder_(new llvm::GlobalVariable(module.module,
                                            llvm::Type::getInt8Ty(module.module.getContext()), true,
                                            llvm::GlobalValue::ExternalLinkage, nullptr,
                                            module.direct(function)->getName() + ".sites")),
      entries_{{module.debugInfo.placeOf(function.origin), function.titleInReports(), kNoCaller}} {}

Sites::Index Sites::indexOf(OriginId origin) {
  return origin != 0 ? indexOf(origin, function_.titleInReports(), kNoCaller) : 0;
}

Sites::Index Sites::indexOf(OriginId origin, std::string_view function, Index caller) {
  if (const auto known = indices_.find({origin, function, caller}); known != indices_.end()) {
    return known->second;
  }
  Index index = entries_.size();
  if (const flow::InlinedOrigin* inlined = module_.program.inlinedOrigins.find(origin)) {
    const Index call = indexOf(inlined->call, function, caller);
    index = indexOf(inlined->inner, inlined->callee,
                    inlined->startsLoop ? entries_[call].caller : call);
  } else {
    entries_.push_back({module_.debugInfo.placeOf(origin), function, caller});
  }
  return indices_[{origin, function, caller}] = index;
}

llvm::Constant* Sites::addressOf(OriginId origin) {
  llvm::Constant* offset = module_.constants.word(indexOf(origin) * sizeof(Site));
  return module_.constants.address(
      llvm::ConstantExpr::getGetElementPtr(placeholder_->getValueType(), placeholder_, offset));
}

void Sites::locate(DatumBuilder& ir, const flow::Instruction& instruction) {
  if (const llvm::DILocation* location = ir.getCurrentDebugLocation()) {
    // Any other can call only to allocate, which is not worth a site.
    const bool needsSite = instruction.canThrow || instruction.isCall() ||
                           (instruction.op == flow::Op::Primitive && !instruction.isPure());
    ir.SetCurrentDebugLocation(withSite(location, needsSite ? indexOf(instruction.origin) : 0));
  }
}

llvm::Constant* Sites::layOut() const {
  std::string bytes;
  llvm::raw_string_ostream stream(bytes);
  llvm::support::endian::Writer out(stream, module_.target.isBigEndian ? llvm::endianness::big
                                                                       : llvm::endianness::little);
  const auto writeDistanceTo = [&](std::size_t target) {
    out.write(static_cast<std::int32_t>(target - bytes.size()));
  };
  std::string names;
  llvm::DenseMap<std::pair<llvm::StringRef, const SourceFile*>, std::size_t> nameOffsets;
  for (const auto& [place, function, caller] : entries_) {
    const std::string_view file = place.file != nullptr ? place.fileName() : "";
    const auto [offset, isNew] = nameOffsets.try_emplace({function, place.file}, names.size());
    if (isNew) {
      names.append(function).append(file);
    }
    out.write(place.line);
    out.write(place.column);
    writeDistanceTo(caller != kNoCaller ? caller * sizeof(Site) : bytes.size());
    writeDistanceTo(entries_.size() * sizeof(Site) + offset->second);
    out.write(static_cast<std::uint16_t>(function.size()));
    out.write(static_cast<std::uint16_t>(file.size()));
  }
  return llvm::ConstantDataArray::getString(module_.module.getContext(), bytes + names, false);
}

void Sites::finish() {
  // Not internal, since LLVM cannot see that the call records will refer to it.
  llvm::Constant* contents = layOut();
  auto* table = new llvm::GlobalVariable(module_.module, contents->getType(), true,
                                         llvm::GlobalValue::ExternalLinkage, contents);
  table->setVisibility(llvm::GlobalValue::HiddenVisibility);
  table->setAlignment(llvm::Align(alignof(Site)));
  table->takeName(placeholder_);
  placeholder_->replaceAllUsesWith(table);
  placeholder_->eraseFromParent();

  // LLVM would spend time on keeping the others up to date.
  for (llvm::Instruction& instruction : llvm::instructions(*module_.direct(function_))) {
    if (!module_.options.debugInfo && !llvm::isa<llvm::CallInst>(instruction)) {
      instruction.setDebugLoc({});
    }
  }
}

} // namespace pavo::codegen
