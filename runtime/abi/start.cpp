// Runs a compiled program, from its generated `main` to its exit status.
#include "runtime/process/start.h"

#include "runtime/abi/state.h"
#include "runtime/process/program.h"

namespace pavo {
namespace {

class SiteLocator final : public Locator {
public:
  explicit SiteLocator(const ProgramImage& image) : image_(image) {}

  std::string place() const override {
    if (pavo_site == 0) {
      return {};
    }
    const Site& site = image_.sites[pavo_site];
    return image_.files[site.file] +
           (':' + std::to_string(site.line) + ':' + std::to_string(site.column));
  }

private:
  const ProgramImage& image_;
};

int run(const ProgramImage& image) {
  adoptNames({image.names, image.nameCount});
  pavo_next_serial = std::max(pavo_next_serial, image.firstSerial);
  reserveArguments(image.mostArguments);
  const SiteLocator locator(image);
  setTraceLocator(image.isDebugBuild != 0 ? &locator : nullptr);

  Value outcome;
  image.run(&outcome);
  return outcome.isThrown() ? reportUncaught(locator.place(), outcome) : 0;
}

} // namespace

int pavo_start(int argc, char** argv, const ProgramImage* image) {
  if (argc > 0) {
    setProgramArguments({argv + 1, argv + argc});
  }
  return runWithRuntime(image->stackMegabytes, [&] { return run(*image); });
}

} // namespace pavo
