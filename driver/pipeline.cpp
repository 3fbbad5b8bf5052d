#include "driver/pipeline.h"

#include "codegen/flow/ownership/remarks.h"
#include "codegen/flow/pipeline.h"
#include "codegen/flow/print.h"
#include "codegen/ir/emit.h"
#include "codegen/link/linker.h"
#include "driver/system/installation.h"
#include "driver/system/output.h"
#include "frontend/printer/print.h"

#include <fmt/format.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/Path.h>

namespace pavo::driver {
namespace {

// Gives text, or an object file.
std::string generateCode(Session& session, const codegen::Backend& backend,
                         const flow::Program& program) {
  const Options& options = session.options();
  llvm::LLVMContext context;
  context.setDiscardValueNames(options.emit != Emit::Llvm);
  const auto module = backend.createModule(context, llvm::sys::path::filename(options.file));
  codegen::emitProgram(*module, program, session.sources(), options.target(),
                       {.optimise = options.optimises(),
                        .makesSideExits = options.usesLlvmPasses(),
                        .debugInfo = options.debugInfo,
                        .checksOwnership = options.checksOwnership});
  session.endPhase("llvm ir");
  backend.optimise(*module);
  session.endPhase("optimise");

  std::string bytes;
  if (options.emit == Emit::Llvm) {
    llvm::raw_string_ostream(bytes) << *module;
    return bytes;
  }
  bytes =
      options.emit == Emit::Assembly ? backend.emitAssembly(*module) : backend.emitObject(*module);
  session.endPhase("machine code");
  return bytes;
}

flow::Options flowOptionsFor(Session& session) {
  const Options& options = session.options();
  const auto afterPass = [&](std::string_view pass, const flow::Program& program) {
    if (options.printedPasses.contains(pass)) {
      writeStderr(fmt::format("# after {}\n{}", pass, flow::print(program)));
    }
    session.endPass(pass);
  };
  return {
      .optimise = options.optimises(),
      .isBigEndian = options.target().isBigEndian,
      .debugSources = options.debugInfo ? &session.sources() : nullptr,
      .isInLibrary = [&](OriginId place) { return session.sources().placeOf(place).isInLibrary(); },
      .disabledPasses = options.disabledPasses,
      .verifiesEachPass = options.verifiesEachPass,
      .afterPass = afterPass,
      .onFault = [](const std::string& fault) { llvm::report_fatal_error(fault.c_str()); }};
}

std::string translate(Session& session, const codegen::Backend& backend,
                      const core::Program& program) {
  const Options& options = session.options();
  if (options.emit == Emit::Expanded) {
    return printExpanded(program);
  }
  if (options.emit == Emit::Core) {
    return printCore(program, session.sources());
  }
  const flow::Program graph = flow::build(program, flowOptionsFor(session));
  if (options.remarks) {
    session.show(flow::explainCopies(graph, session.sources()));
  }
  session.endPhase("flow");
  return options.emit == Emit::Flow ? flow::print(graph) : generateCode(session, backend, graph);
}

Status linkInPlace(Session& session, std::string& bytes) {
  const Options& options = session.options();
  llvm::Error error = codegen::link(bytes, {.runtimeFolder = runtimeFolder(options.target()),
                                            .keepDebugInfo = options.debugInfo})
                          .moveInto(bytes);
  session.endPhase("link");
  return statusOf(std::move(error));
}

} // namespace

Status runPipeline(Session& session, std::string& bytes) {
  const Options& options = session.options();
  codegen::BackendOptions backendOptions = options.backend;
  backendOptions.level = options.usesLlvmPasses() ? backendOptions.level : 0;
  llvm::Expected<codegen::Backend> backend = codegen::Backend::create(backendOptions);
  if (!backend) {
    return failUsage(llvm::toString(backend.takeError()));
  }
  const bool links = options.emit == Emit::Executable;
  if (links && !isInstalled(options.target())) {
    return fail(fmt::format("the runtime for {0} is not installed; in pavoc's source folder, add "
                            "it with `scripts/setup --target {0}`",
                            options.target().triple));
  }
  session.endPhase("start");

  const core::Program* program = session.load();
  if (program == nullptr) {
    return Status::Failure;
  }
  bytes = translate(session, *backend, *program);
  return links ? linkInPlace(session, bytes) : Status::Success;
}

} // namespace pavo::driver
