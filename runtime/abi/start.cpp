// Runs a compiled program, from its generated `main` to its exit status.
#include "runtime/system/start.h"

#include "runtime/abi/state.h"
#include "runtime/control/call.h"
#include "runtime/process/program.h"
#include "runtime/system/call_stack.h"
#include "runtime/system/ending.h"
#include "runtime/value/identity.h"

namespace pavo {

std::uint32_t pavo_library_call = 0;

namespace {

const ProgramImage* runningImage = nullptr;

std::string placeOfSite(std::uint32_t index) {
  if (index == 0) {
    return {};
  }
  const Site& site = runningImage->sites[index];
  return runningImage->files[site.file] +
         (':' + std::to_string(site.line) + ':' + std::to_string(site.column));
}

class SiteLocator final : public Locator {
public:
  std::string place() const override { return placeOfSite(pavo_site); }
};

int run(const ProgramImage& image) {
  adoptNames({image.names, image.nameCount});
  record::pavo_shapes = image.shapes;
  pavo_next_serial = std::max(pavo_next_serial, image.firstSerial);
  reserveArguments(image.mostArguments);
  runningImage = &image;
  const SiteLocator locator;
  setTraceLocator(image.isDebugBuild != 0 ? &locator : nullptr);
  const NameLifetimeScope names(NameLifetime::Collectable);

  image.run();
  return 0;
}

} // namespace

void pavo_uncaught(Word tag, Word payload) {
  const bool isInLibrary = runningImage->sites[pavo_site].isInLibrary != 0;
  exitProgram(reportUncaught(placeOfSite(pavo_site), {tag, payload},
                             placeOfSite(isInLibrary ? pavo_library_call : 0)));
}

int pavo_start(Int argc, char** argv, const ProgramImage* image) {
  if (argc > 0) {
    setProgramArguments({argv + 1, argv + argc});
  }
  return runWithRuntime(image->stackMegabytes, [&] { return run(*image); });
}

} // namespace pavo
