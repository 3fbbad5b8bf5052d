#include "codegen/flow/pipeline.h"

#include "codegen/flow/lower/lowering.h"
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"

namespace pavo::flow {
namespace {

// Each round can carry a known function or type one call deeper.
constexpr int kMostRounds = 8;

// Specialisation may double the program, and add this many instructions to a small one.
constexpr std::size_t kLeastGrowth = 4000;

void optimise(Program& program, Inlining inlining) {
  std::size_t budget = kLeastGrowth;
  for (const Function* function : program.functions) {
    budget += function->size();
  }
  bool changed = true;
  for (int round = 0; changed && round < kMostRounds; ++round) {
    changed = inlineCalls(program, inlining);
    simplify(program);
    changed |= inferTypes(program);
    simplify(program);
    changed |= unpackParameters(program) || specialise(program, budget);
    simplify(program);
    // Each pass uncovers the records that were inside the last ones.
    for (int depth = 0; depth < kMostRounds && dissolveRecords(program); ++depth) {
      simplify(program);
      changed = true;
    }
  }
  if (inlining == Inlining::Profitable && unrollRecursion(program)) {
    simplify(program);
  }
}

} // namespace

Program build(const core::Program& source, const Options& options) {
  Program program;
  program.functions = {program.newFunction(nullptr)};
  program.toplevel().isToplevel = true;
  Lowering::Variables variables;
  const bool isDebugBuild = options.debugSources != nullptr;
  Describer describer(options.debugSources, !options.optimise);
  Lowering(program, program.toplevel(), variables, describer, options.isBigEndian)
      .lowerToplevel(source);
  simplify(program);
  resolveAccessors(program);
  inlineCalls(program, isDebugBuild ? Inlining::Enclosed : Inlining::Loops);
  simplify(program);
  if (options.optimise) {
    optimise(program, isDebugBuild ? Inlining::Enclosed : Inlining::Profitable);
  }
  inferTypes(program);
  simplify(program);

  convertClosures(program);
  splitToplevel(program, isDebugBuild ? Splitting::Rare : Splitting::AtLoops);
  analyseCalls(program);
  sinkFieldReads(program);
  forwardReads(program);
  postponeUpdates(program);
  rereadUpdatedItems(program);
  analyseOwnership(program);
  return program;
}

} // namespace pavo::flow
