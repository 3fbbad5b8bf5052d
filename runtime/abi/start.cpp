// Runs a compiled program, from its generated `main` to its exit status.
#include "runtime/system/start.h"

#include "runtime/abi/live_calls.h"
#include "runtime/abi/state.h"
#include "runtime/abi/throw_trail.h"
#include "runtime/control/call.h"
#include "runtime/os/environment.h"
#include "runtime/process/program.h"
#include "runtime/system/call_stack.h"
#include "runtime/system/ending.h"
#include "runtime/value/identity.h"

namespace pavo {

namespace {

const ProgramImage* runningImage = nullptr;
void (*uncaughtHandler)(Value) = nullptr;

class CompiledProgram final : public Locator, public CallStack {
public:
  CallPlace place() const override { return currentSite()->place(); }
  void list(CallList& calls) const override { listLiveCalls(calls, runningImage->run); }
};

constinit const CompiledProgram compiledProgram;

} // namespace

void adoptImage(const ProgramImage& image) {
  adoptNames({image.names, image.nameCount});
  record::pavo_shapes = image.shapes;
  pavo_next_serial = std::max(pavo_next_serial, image.firstSerial);
  reserveArguments(image.mostArguments);
  runningImage = &image;
  setCallStack(&compiledProgram);
  setTraceLocator(image.isDebugBuild != 0 ? &compiledProgram : nullptr);
  setNameLifetime(NameLifetime::Collectable);
}

void setUncaughtHandler(void (*handler)(Value thrown)) {
  uncaughtHandler = handler;
}

void pavo_uncaught(Word tag, Word payload) {
  if (uncaughtHandler != nullptr) {
    uncaughtHandler({tag, payload});
  }
  CallList calls;
  listTrailOfThrow(calls);
  listLiveCalls(calls, runningImage->run, Innermost::Skipped); // the trail ends with that
  exitProgram(reportUncaught({tag, payload}, calls));
}

int pavo_start(Int argc, char** argv, const ProgramImage* image) {
  setProgramArguments(os::commandArguments({argv, argv + argc}));
  return runWithRuntime(image->stackMegabytes, [&] {
    adoptImage(*image);
    image->run();
    return 0;
  });
}

} // namespace pavo
