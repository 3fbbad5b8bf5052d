#include "codegen/ir/module_emitter.h"

#include "codegen/flow/dead_globals.h"
#include "codegen/ir/convention.h"
#include "codegen/ir/foreign/symbols.h"
#include "codegen/ir/function_emitter.h"
#include "runtime/abi/state.h"

namespace pavo::codegen {
namespace {

// Enough for a small function to recurse five million deep. Unoptimised frames are larger.
constexpr Word kStackMegabytes = 1024;
constexpr Word kUnoptimisedStackMegabytes = 2048;

// The prefix keeps a Pavo function apart from whatever the C library calls by the same name.
std::string stemOf(const flow::Function& function) {
  const flow::Function* named = &function;
  while (named->name == nullptr && named->parent != nullptr) {
    named = named->parent;
  }
  const bool isInNamed = named != &function && named->name != nullptr;
  return "pavo." + (isInNamed ? std::string(named->title()) + "." : "") +
         std::string(function.title());
}

} // namespace

void emitProgram(llvm::Module& module, const flow::Program& program, const Sources& sources,
                 const Target& target, const EmitOptions& options) {
  ModuleEmitter(module, program, sources, target, options).run();
}

ModuleEmitter::ModuleEmitter(llvm::Module& module, const flow::Program& program,
                             const Sources& sources, const Target& target,
                             const EmitOptions& options)
    : module(module), program(program), target(target), options(options),
      heat(program, options.isAllHot), runtime(module, target), constants(module, program, runtime),
      debugInfo(module, sources, options), direct_(program.functionCount()),
      entries_(program.functionCount()) {}

void ModuleEmitter::run() {
  deadGlobals_ = flow::findDeadGlobals(program);
  emitSymbolsOfC(*this);
  for (const flow::Function* function : program.functions) {
    direct_[function->id] =
        runtime.newFunction(directType(*this, *function), newSymbol(stemOf(*function)));
  }
  for (const flow::Function* function : program.functions) {
    FunctionEmitter(*this, *function).run();
  }
  emitNativeAdaptors(*this);
  emitMain();
  debugInfo.finish();
  leaveColdHelpersUnoptimised();
}

// LLVM would number clashing names throughout the module, so that one more changes all later ones.
std::string ModuleEmitter::newSymbol(const std::string& stem) {
  const unsigned earlier = symbolCounts_[stem]++;
  return earlier == 0 ? stem : stem + "." + std::to_string(earlier);
}

// Thunks and the like, if no optimised code calls them.
void ModuleEmitter::leaveColdHelpersUnoptimised() {
  const auto isColdCall = [](const llvm::Use& use) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(use.getUser());
    return call != nullptr && call->isCallee(&use) && call->getFunction()->hasOptNone();
  };
  const llvm::DenseSet<llvm::Function*> judged(direct_.begin(), direct_.end());
  for (llvm::Function& function : module) {
    const bool isExported = !function.hasLocalLinkage() && function.getName() != "main";
    if (!function.isDeclaration() && !judged.contains(&function) &&
        (!options.optimise || (!isExported && llvm::all_of(function.uses(), isColdCall)))) {
      function.removeFnAttr(llvm::Attribute::AlwaysInline);
      function.addFnAttr(llvm::Attribute::OptimizeNone);
      function.addFnAttr(llvm::Attribute::NoInline);
    }
  }
}

llvm::Function* ModuleEmitter::entry(const flow::Function& function) {
  llvm::Function*& entry = entries_[function.id];
  if (entry == nullptr) {
    entry = runtime.newFunction(runtime.uniformType(), direct(function)->getName() + ".entry");
    entry->removeFromParent(); // beside its function, it will be in the same part
    module.getFunctionList().insertAfter(direct(function)->getIterator(), entry);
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
                                      llvm::Constant::getNullValue(type),
                                      newSymbol("pavo." + name.str() + suffix));
    };
    place.rep = repOf(*variable.type);
    place.tag = place.rep == Rep::Tagged ? define(ir.getInt64Ty(), ".tag") : nullptr;
    place.payload = define(ir.payloadType(place.rep), ".payload");
  }
  return place;
}

void ModuleEmitter::emitMain() {
  DatumBuilder ir(module.getContext());
  constants.shapes.finish();
  const std::vector<llvm::Constant*> names = constants.names.allAddresses();
  llvm::Constant* fields[] = {
      constants.address(direct(program.toplevel())),
      constants.address(constants.words(names, "name_table")),
      constants.word(names.size()),
      constants.address(constants.shapes.keyLists()),
      constants.word(constants.firstFreeSerial()),
      constants.word(runtime.mostArguments()),
      constants.word(options.optimise ? kStackMegabytes : kUnoptimisedStackMegabytes),
      constants.word(options.debugInfo ? 1 : 0),
  };
  static_assert(std::size(fields) * sizeof(Word) == sizeof(ProgramImage));
  auto* image = llvm::cast<llvm::GlobalVariable>(constants.words(fields, "image"));
  if (options.isLibrary) {
    image->setName("pavo_library_image");
    image->setLinkage(llvm::GlobalValue::ExternalLinkage);
    image->setUnnamedAddr(llvm::GlobalValue::UnnamedAddr::None);
    return;
  }

  auto* type = llvm::FunctionType::get(ir.getInt32Ty(), {ir.getInt32Ty(), ir.getPtrTy()}, false);
  llvm::Function* main = runtime.newFunction(type, "main");
  main->setLinkage(llvm::GlobalValue::ExternalLinkage);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", main));
  if (program.linkage.usesC) {
    runtime.call(ir, "pavo_share_stdout", ir.getVoidTy(), {});
  }
  llvm::Value* argc = ir.CreateSExt(main->getArg(0), ir.getInt64Ty());
  llvm::CallInst* status =
      runtime.call(ir, "pavo_start", ir.getInt32Ty(), {argc, main->getArg(1), image});
  status->getCalledFunction()->removeFnAttr(llvm::Attribute::NoCallback);
  ir.CreateRet(status);
}

} // namespace pavo::codegen
