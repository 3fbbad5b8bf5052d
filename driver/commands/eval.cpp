// pavoc eval FILE ARG...
#include "driver/commands/commands.h"
#include "driver/evaluation.h"
#include "driver/foreign/evaluated_c.h"
#include "driver/session.h"
#include "frontend/evaluator/evaluate.h"
#include "runtime/process/program.h"
#include "runtime/system/ending.h"

#include <cstdlib>

namespace pavo::driver {

Status evalCommand(const Options& options) {
  if (&options.target() != &codegen::hostTarget()) {
    return failUsage("`eval` runs on this machine only; for another, use `run`");
  }
  Session session(options);
  const core::Program* program = session.load();
  if (program == nullptr) {
    return Status::Failure;
  }
  EvaluatedC evaluatedC(options.libraries);
  Diagnostics missing;
  evaluatedC.prepare(program->linkage, session.sources(), missing);
  session.show(missing);
  if (missing.hasErrors()) {
    return Status::Failure;
  }
  session.reportTimes();

  std::vector<const char*> arguments;
  for (const std::string& argument : options.programArguments) {
    arguments.push_back(argument.c_str());
  }
  setProgramArguments(arguments);
  evaluator::Evaluator evaluator;
  const EvaluatedProgram running(session.sources(), evaluator.activations);
  setTraceLocator(options.debugInfo ? &running : nullptr);
  setCallStack(&running);

  const NameLifetimeScope names(NameLifetime::Collectable);
  const Value value = evaluate(*program, evaluator);
  if (!value.isThrown() && program->linkage.usesC) {
    // As in a compiled program, C's exit handlers run, and may still call back.
    finishProgram();
    std::exit(EXIT_SUCCESS);
  }
  setCallStack(nullptr);
  return value.isThrown() ? running.reportThrow(value) : Status::Success;
}

} // namespace pavo::driver
