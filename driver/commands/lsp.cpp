// pavoc lsp
#include "driver/commands/commands.h"
#include "driver/lsp/server.h"
#include "driver/session.h"

namespace pavo::driver {

Status lspCommand(const Options& options) {
  // An endless macro is a common state of a file that is being typed, and must not stall an editor.
  constexpr std::int64_t kMacroStepsWhileTyping = 1'000'000;

  FrontendOptions frontend = frontendOptionsFor(options);
  if (frontend.macroSteps == FrontendOptions::kDefaultMacroSteps) {
    frontend.macroSteps = kMacroStepsWhileTyping;
  }
  return lsp::Server(std::move(frontend)).run();
}

} // namespace pavo::driver
