// Any source gives either an error or a program, which the printers and the optimiser then take.
// What follows a form feed in the input is the module "m.pavo".
#include "codegen/flow/pipeline.h"
#include "codegen/flow/print.h"
#include "frontend/frontend.h"
#include "frontend/printer/print.h"
#include "frontend/source/render.h"
#include "test/fuzz/files.h"
#include "test/fuzz/target.h"

namespace pavo::fuzz {

void tryInput(std::string_view input) {
  const std::size_t cut = std::min(input.find('\f'), input.size());
  Files files({{"main.pavo", std::string(input.substr(0, cut))},
               {"m.pavo", std::string(input.substr(std::min(cut + 1, input.size())))}});
  FrontendOptions options;
  options.libraryFolder = kLibraryFolder;
  options.macroSteps = 100'000;

  Frontend frontend(files, options);
  const core::Program* program = frontend.load("main.pavo");
  const std::string messages = render(frontend.diagnostics(), Color::Off);
  require((program == nullptr) == frontend.diagnostics().hasErrors(),
          "there is a program or an error, and not both:\n" + messages);
  if (program != nullptr) {
    printExpanded(*program);
    printCore(*program, frontend.sources());
    flow::print(flow::build(*program,
                            {.verifiesEachPass = true,
                             .onFault = [](const std::string& fault) { require(false, fault); }}));
  }
}

} // namespace pavo::fuzz
