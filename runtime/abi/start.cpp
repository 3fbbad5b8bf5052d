// Runs a compiled program, from its generated `main` to its exit status.
#include "runtime/process/start.h"

#include "runtime/abi/state.h"
#include "runtime/process/ending.h"
#include "runtime/process/program.h"

namespace pavo {
namespace {

const ProgramImage* runningImage = nullptr;

class SiteLocator final : public Locator {
public:
  std::string place() const override {
    if (pavo_site == 0) {
      return {};
    }
    const Site& site = runningImage->sites[pavo_site];
    return runningImage->files[site.file] +
           (':' + std::to_string(site.line) + ':' + std::to_string(site.column));
  }
};

int run(const ProgramImage& image) {
  adoptNames({image.names, image.nameCount});
  pavo_next_serial = std::max(pavo_next_serial, image.firstSerial);
  reserveArguments(image.mostArguments);
  runningImage = &image;
  const SiteLocator locator;
  setTraceLocator(image.isDebugBuild != 0 ? &locator : nullptr);

  image.run();
  return 0;
}

} // namespace

void pavo_uncaught(Word tag, Word payload) {
  exitProgram(reportUncaught(SiteLocator().place(), {tag, payload}));
}

int pavo_start(Int argc, char** argv, const ProgramImage* image) {
  if (argc > 0) {
    setProgramArguments({argv + 1, argv + argc});
  }
  return runWithRuntime(image->stackMegabytes, [&] { return run(*image); });
}

} // namespace pavo
