// The flags that print a fact about pavoc itself.
#include "driver/commands/commands.h"
#include "driver/system/installation.h"
#include "driver/system/output.h"

#include <fmt/format.h>
#include <llvm/Config/llvm-config.h>

namespace pavo::driver {

Status printVersion(const Options&) {
  return statusOf(writeStdout(fmt::format("pavoc {} (LLVM {}, {})\n", PAVO_VERSION,
                                          LLVM_VERSION_STRING, codegen::hostTarget().triple)));
}

Status printTarget(const Options& options) {
  return statusOf(writeStdout(fmt::format("{}\n", options.target().triple)));
}

Status printTargets(const Options&) {
  std::string text;
  for (const codegen::Target& target : codegen::allTargets()) {
    text +=
        fmt::format("{:<19}{}{}\n", target.triple, isInstalled(target) ? "installed" : "missing",
                    &target == &codegen::hostTarget() ? " (host)" : "");
  }
  return statusOf(writeStdout(text));
}

} // namespace pavo::driver
