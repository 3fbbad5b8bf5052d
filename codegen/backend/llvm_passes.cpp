#include "codegen/backend/llvm_passes.h"

#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>

namespace pavo::codegen {
namespace {

// By level, in the notation of `opt -passes`. The flow graph's optimiser has inlined, specialised
// and numbered values already. What is left to LLVM is to fold the guards of fast paths into one
// another and to hoist them, so -O2 has only the passes that do that.
constexpr std::string_view kPipelines[] = {
    "function(sroa,early-cse,simplifycfg),elim-avail-extern",

    "function(sroa,early-cse,simplifycfg<switch-range-to-icmp>),"
    "cgscc(inline,function("
    "early-cse<memssa>,instcombine<no-verify-fixpoint>,jump-threading,correlated-propagation,"
    "simplifycfg<switch-range-to-icmp>,reassociate,"
    "loop-mssa(loop-rotate,licm,simple-loop-unswitch),loop(indvars),"
    "gvn,instcombine<no-verify-fixpoint>,jump-threading,correlated-propagation,dse,adce,"
    "loop-mssa(licm),slp-vectorizer,"
    "simplifycfg<forward-switch-cond;switch-to-lookup;no-keep-loops;hoist-common-insts;"
    "sink-common-insts>)),"
    "elim-avail-extern,globaldce",

    "default<O3>",
};

} // namespace

void runLlvmPasses(llvm::Module& module, llvm::TargetMachine& machine, unsigned level) {
  llvm::PipelineTuningOptions tuning;
  tuning.LoopUnrolling = tuning.LoopInterleaving = true;
  tuning.LoopVectorization = tuning.SLPVectorization = true;
  // Without this, the passes would pay no heed to `optnone`.
  llvm::PassInstrumentationCallbacks callbacks;
  llvm::OptNoneInstrumentation optNone(/*DebugLogging=*/false);
  optNone.registerCallbacks(callbacks);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  llvm::PassBuilder builder(&machine, tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);
  llvm::ModulePassManager passes;
  if (llvm::Error error = builder.parsePassPipeline(passes, kPipelines[level - 1])) {
    llvm::report_fatal_error(std::move(error));
  }
  passes.run(module, modules);
}

} // namespace pavo::codegen
