// Runs LLVM's default pipelines, set up for a static executable whose floats round alike on every
// machine.
#include "codegen/backend/backend.h"

#include "codegen/backend/cpu.h"
#include "codegen/backend/dead_words.h"
#include "codegen/backend/keep_alive.h"
#include "codegen/backend/long_calls.h"

#include <llvm/CodeGen/MachineModuleInfo.h>
#include <llvm/CodeGen/Passes.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>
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

llvm::ModulePassManager defaultPipeline(llvm::PassBuilder& builder, unsigned level) {
  using Level = llvm::OptimizationLevel;
  if (level == 0) {
    return builder.buildO0DefaultPipeline(Level::O0);
  }
  const Level levels[] = {Level::O1, Level::O2, Level::O3};
  return builder.buildPerModuleDefaultPipeline(levels[level - 1]);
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
    if (cannotSelect ||
        machine.addAsmPrinter(passes, stream, nullptr, type, machineCode->getMMI().getContext())) {
      llvm::report_fatal_error("LLVM cannot write this kind of file for the target");
    }
    passes.add(llvm::createFreeMachineFunctionPass());
    passes.run(module);
  }
  return std::string(bytes);
}

} // namespace

void verifyOrDie(const llvm::Module& module) {
  std::string problems;
  llvm::raw_string_ostream stream(problems);
  if (llvm::verifyModule(module, &stream)) {
    llvm::report_fatal_error("invalid IR: " + llvm::Twine(problems));
  }
}

Backend::Backend(std::unique_ptr<llvm::TargetMachine> machine, const Target& target, unsigned level)
    : machine_(std::move(machine)), target_(&target), level_(level) {}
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
  std::unique_ptr<llvm::TargetMachine> machine(llvmTarget->createTargetMachine(
      triple, cpu->name, cpu->features, targetOptionsFor(target), llvm::Reloc::Static, std::nullopt,
      static_cast<llvm::CodeGenOptLevel>(options.level)));
  // AArch64 would otherwise use GlobalISel at -O0, which is the slower of the two.
  machine->setGlobalISel(false);
  return Backend(std::move(machine), target, options.level);
}

std::unique_ptr<llvm::Module> Backend::createModule(llvm::LLVMContext& context,
                                                    llvm::StringRef name) const {
  auto module = std::make_unique<llvm::Module>(name, context);
  module->setTargetTriple(machine_->getTargetTriple().str());
  module->setDataLayout(machine_->createDataLayout());
  return module;
}

void Backend::optimise(llvm::Module& module) const {
  verifyOrDie(module);

  llvm::PipelineTuningOptions tuning;
  tuning.LoopUnrolling = tuning.LoopInterleaving = level_ >= 2;
  tuning.LoopVectorization = tuning.SLPVectorization = level_ >= 2;
  // Without this, the passes would pay no heed to `optnone`.
  llvm::PassInstrumentationCallbacks callbacks;
  llvm::OptNoneInstrumentation optNone(/*DebugLogging=*/false);
  optNone.registerCallbacks(callbacks);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  llvm::PassBuilder builder(machine_.get(), tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);
  defaultPipeline(builder, level_).run(module, modules);
  prepareLongCalls(module);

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
