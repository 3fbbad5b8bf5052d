#include "codegen/ir/module_emitter.h"

#include "codegen/backend/backend.h"
#include "codegen/backend/side_exits.h"
#include "codegen/flow/dead_globals.h"
#include "codegen/ir/convention.h"
#include "codegen/ir/function_emitter.h"
#include "runtime/abi/state.h"

namespace pavo::codegen {
namespace {

// Enough for a small function to recurse five million deep. Unoptimised frames are larger.
constexpr Word kStackMegabytes = 1024;
constexpr Word kUnoptimisedStackMegabytes = 2048;

// The prefix keeps a Pavo function apart from whatever the C library calls by the same name.
std::string symbolOf(const flow::Function& function) {
  return "pavo." + std::string(function.title());
}

} // namespace

void emitProgram(llvm::Module& module, const flow::Program& program, const Sources& sources,
                 const Target& target, const EmitOptions& options) {
  ModuleEmitter(module, program, sources, target, options).run();
}

ModuleEmitter::ModuleEmitter(llvm::Module& module, const flow::Program& program,
                             const Sources& sources, const Target& target,
                             const EmitOptions& options)
    : module(module), program(program), target(target), options(options), runtime(module, target),
      constants(module, runtime), debugInfo(module, sources, options), sources_(sources),
      direct_(program.functionCount()), entries_(program.functionCount()),
      siteTable_(sizeof(Site) / sizeof(std::uint32_t)) {}

void ModuleEmitter::run() {
  deadGlobals_ = flow::findDeadGlobals(program);
  for (const flow::Function* function : program.functions) {
    direct_[function->id] = runtime.newFunction(directType(*this, *function), symbolOf(*function));
  }
  for (const flow::Function* function : program.functions) {
    FunctionEmitter(*this, *function).run();
  }
  emitNativeAdaptors(*this);
  emitMain();
  debugInfo.finish();
  if (options.makesSideExits) {
    // They repair the SSA form, and so would hide a use that its definition does not dominate.
    verifyOrDie(module);
    makeSideExits(module);
  }
}

llvm::Function* ModuleEmitter::entry(const flow::Function& function) {
  llvm::Function*& entry = entries_[function.id];
  if (entry == nullptr) {
    entry = runtime.newFunction(runtime.uniformType(), direct(function)->getName() + ".entry");
    emitEntry(*this, function, *entry);
  }
  return entry;
}

Location ModuleEmitter::global(const flow::Variable& variable) {
  Location& place = globals_[&variable];
  if (place.payload == nullptr) {
    DatumBuilder ir(module.getContext());
    const llvm::StringRef name = variable.name != nullptr ? variable.name->text() : "value";
    const auto define = [&](llvm::Type* type, const char* suffix) {
      return new llvm::GlobalVariable(module, type, false, llvm::GlobalValue::InternalLinkage,
                                      llvm::Constant::getNullValue(type), "pavo." + name + suffix);
    };
    place.rep = repOf(*variable.type);
    place.tag = place.rep == Rep::Tagged ? define(ir.getInt64Ty(), ".tag") : nullptr;
    place.payload = define(ir.payloadType(place.rep), ".payload");
  }
  return place;
}

llvm::Constant* ModuleEmitter::site(OriginId origin) {
  Word& index = siteIndices_[origin];
  if (index == 0 && origin != 0) {
    const Place where = sources_.placeOf(origin);
    const std::uint32_t file = files_.try_emplace(where.fileName(), files_.size()).first->second;
    index = siteTable_.size() * sizeof(std::uint32_t) / sizeof(Site);
    siteTable_.insert(siteTable_.end(), {file, where.line, where.column, where.isInLibrary()});
  }
  return constants.word(index);
}

llvm::Constant* ModuleEmitter::fileTable() {
  std::vector<llvm::Constant*> paths;
  for (const auto& [path, index] : files_) {
    llvm::Constant* text = llvm::ConstantDataArray::getString(module.getContext(), path);
    paths.push_back(constants.address(constants.data(text, "file")));
  }
  return constants.words(paths, "files");
}

void ModuleEmitter::emitMain() {
  DatumBuilder ir(module.getContext());
  constants.shapes.finish();
  const std::vector<llvm::Constant*> names = constants.finishNames();
  llvm::Constant* sites = llvm::ConstantDataArray::get(ir.getContext(), siteTable_);
  llvm::Constant* fields[] = {
      constants.address(direct(program.toplevel())),
      constants.address(constants.words(names, "name_table")),
      constants.word(names.size()),
      constants.address(constants.shapes.keyLists()),
      constants.address(constants.data(sites, "sites")),
      constants.address(fileTable()),
      constants.word(constants.firstFreeSerial()),
      constants.word(runtime.mostArguments()),
      constants.word(options.optimise ? kStackMegabytes : kUnoptimisedStackMegabytes),
      constants.word(options.debugInfo ? 1 : 0),
  };
  static_assert(std::size(fields) * sizeof(Word) == sizeof(ProgramImage));

  auto* type = llvm::FunctionType::get(ir.getInt32Ty(), {ir.getInt32Ty(), ir.getPtrTy()}, false);
  llvm::Function* main = runtime.newFunction(type, "main");
  main->setLinkage(llvm::GlobalValue::ExternalLinkage);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", main));
  llvm::Value* argc = ir.CreateSExt(main->getArg(0), ir.getInt64Ty());
  llvm::CallInst* status = runtime.call(ir, "pavo_start", ir.getInt32Ty(),
                                        {argc, main->getArg(1), constants.words(fields, "image")});
  status->getCalledFunction()->removeFnAttr(llvm::Attribute::NoCallback);
  ir.CreateRet(status);
}

} // namespace pavo::codegen
