// Sets LLVM up for a static executable whose floats round alike on every machine.
#include "codegen/backend/backend.h"

#include "codegen/backend/call_records.h"
#include "codegen/backend/cpu.h"
#include "codegen/backend/dead_words.h"
#include "codegen/backend/keep_alive.h"
#include "codegen/backend/llvm_passes.h"
#include "codegen/backend/long_calls.h"
#include "codegen/backend/side_exits.h"

#include <llvm/CodeGen/MachineModuleInfo.h>
#include <llvm/CodeGen/Passes.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Triple.h>

namespace pavo::codegen {
namespace {

llvm::TargetOptions targetOptionsFor(const Target& target) {
  llvm::TargetOptions options;
  options.AllowFPOpFusion = llvm::FPOpFusion::Strict;
  options.UseInitArray = true;
  options.MCOptions.ABIName = target.abi;
  options.MCOptions.AsmVerbose = true;
  return options;
}

// As `addPassesToEmitFile`, which takes no passes of ours.
std::string emitFile(llvm::TargetMachine& anyMachine, const Target& target, llvm::Module& module,
                     llvm::CodeGenFileType type) {
  auto& machine = static_cast<llvm::LLVMTargetMachine&>(anyMachine);
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  {
    llvm::legacy::PassManager passes;
    llvm::TargetPassConfig* configuration = machine.createPassConfig(passes);
    auto* machineCode = new llvm::MachineModuleInfoWrapperPass(&machine);
    configuration->setDisableVerify(true);
    passes.add(configuration);
    passes.add(machineCode);
    addDeadWordPasses(*configuration, target);
    const bool cannotSelect = configuration->addISelPasses();
    configuration->addMachinePasses();
    configuration->setInitialized();
    if (cannotSelect) {
      llvm::report_fatal_error("LLVM cannot write this kind of file for the target");
    }
    passes.add(createPrinter(machine, stream, type, machineCode->getMMI().getContext()));
    passes.add(llvm::createFreeMachineFunctionPass());
    keepFrames(module);
    passes.run(module);
  }
  return std::string(bytes);
}

// Invalid IR is a bug in the compiler.
void verifyOrDie(const llvm::Module& module) {
  std::string problems;
  llvm::raw_string_ostream stream(problems);
  if (llvm::verifyModule(module, &stream)) {
    llvm::report_fatal_error("invalid IR: " + llvm::Twine(problems));
  }
}

} // namespace

Backend::Backend(const llvm::Target& llvmTarget, const Target& target, const Cpu& cpu,
                 unsigned level, bool isPositionIndependent)
    : machine_(llvmTarget.createTargetMachine(
          llvm::Triple::normalize(target.triple), cpu.name, cpu.features, targetOptionsFor(target),
          isPositionIndependent ? llvm::Reloc::PIC_ : llvm::Reloc::Static, std::nullopt,
          static_cast<llvm::CodeGenOptLevel>(level))),
      target_(&target), level_(level) {
  // AArch64 would otherwise use GlobalISel at -O0, which is the slower of the two.
  machine_->setGlobalISel(false);
}

Backend::Backend(Backend&&) noexcept = default;
Backend::~Backend() = default;

llvm::Expected<Backend> Backend::create(const BackendOptions& options) {
  const Target& target = *options.target;
  target.registerWithLlvm();
  const std::string triple = llvm::Triple::normalize(target.triple);
  std::string problem;
  const llvm::Target* llvmTarget = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (llvmTarget == nullptr) {
    llvm::report_fatal_error(llvm::Twine(problem));
  }
  llvm::Expected<Cpu> cpu = chooseCpu(target, *llvmTarget, options.cpu);
  if (!cpu) {
    return cpu.takeError();
  }
  // Windows loads every executable at an address of its choice.
  return Backend(*llvmTarget, target, *cpu, options.level,
                 options.isPositionIndependent || target.isWindows());
}

Backend Backend::copy(bool optimises) const {
  const Cpu cpu = {machine_->getTargetCPU().str(), machine_->getTargetFeatureString().str()};
  return {machine_->getTarget(), *target_, cpu, optimises ? level_ : 0,
          machine_->isPositionIndependent()};
}

std::string Backend::describe() const {
  return llvm::formatv("{0} {1} {2} -O{3}{4}\n", target_->triple, machine_->getTargetCPU(),
                       machine_->getTargetFeatureString(), level_,
                       machine_->isPositionIndependent() ? " PIE" : "");
}

std::unique_ptr<llvm::Module> Backend::createModule(llvm::LLVMContext& context,
                                                    llvm::StringRef name) const {
  auto module = std::make_unique<llvm::Module>(name, context);
  module->setTargetTriple(machine_->getTargetTriple().str());
  module->setDataLayout(machine_->createDataLayout());
  if (machine_->isPositionIndependent()) {
    module->setPICLevel(llvm::PICLevel::BigPIC);
    module->setPIELevel(llvm::PIELevel::Large);
  }
  return module;
}

void Backend::examine(llvm::Module& program) {
  findLongFunctions(program);
}

void Backend::optimise(llvm::Module& module) const {
  // First, as side exits repair the SSA form, and so would hide a use that is not dominated.
  verifyOrDie(module);
  if (level_ >= 2) {
    makeSideExits(module);
  }
  if (level_ > 0) {
    runLlvmPasses(module, *machine_, level_);
  }
  wipeBeforeLongCalls(module);

  for (llvm::Function& function : module) {
    if (!function.isDeclaration()) {
      // Fast instruction selection drops a call that writes no memory, even if it never returns.
      function.removeFnAttr(llvm::Attribute::Memory);
    }
    if (level_ > 0 && !function.isDeclaration() && !function.hasOptNone()) {
      keepObjectsAlive(function);
    }
  }
}

std::string Backend::emitAssembly(llvm::Module& module) const {
  return emitFile(*machine_, *target_, module, llvm::CodeGenFileType::AssemblyFile);
}

std::string Backend::emitObject(llvm::Module& module) const {
  return emitFile(*machine_, *target_, module, llvm::CodeGenFileType::ObjectFile);
}

} // namespace pavo::codegen
