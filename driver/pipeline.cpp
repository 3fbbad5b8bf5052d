#include "driver/pipeline.h"

#include "codegen/backend/workers.h"
#include "codegen/flow/ownership/remarks.h"
#include "codegen/flow/pipeline.h"
#include "codegen/flow/print.h"
#include "codegen/ir/emit.h"
#include "codegen/link/linker.h"
#include "driver/linking.h"
#include "driver/system/installation.h"
#include "driver/system/output.h"
#include "frontend/printer/print.h"

#include <fmt/format.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/Path.h>

namespace pavo::driver {
namespace {

class CachedObjects final : public codegen::ObjectCache {
public:
  explicit CachedObjects(const Store* store) : store_(store) {}

  std::optional<std::string> find(std::string_view recipe) const override {
    return store_ != nullptr ? store_->find(recipe) : std::nullopt;
  }
  void keep(std::string_view recipe, std::string_view object) const override {
    if (store_ != nullptr) {
      store_->keep(recipe, object);
    }
  }

private:
  const Store* store_;
};

// Gives text, or an object file.
std::string compileWhole(Session& session, const codegen::Backend& backend, llvm::Module& module) {
  const Emit emit = session.options().emit;
  backend.optimise(module);
  session.endPhase("optimise");
  std::string bytes;
  if (emit == Emit::Llvm) {
    llvm::raw_string_ostream(bytes) << module;
    return bytes;
  }
  bytes = emit == Emit::Assembly ? backend.emitAssembly(module) : backend.emitObject(module);
  session.endPhase("machine code");
  return bytes;
}

// Gives an archive of their objects.
std::string compileInParts(Session& session, const codegen::Backend& backend,
                           llvm::Module& module) {
  const std::vector<codegen::Part> parts = codegen::splitIntoParts(module);
  session.endPhase("split");
  const CachedObjects cache(session.cache());
  const codegen::CompiledParts compiled =
      codegen::compileParts(parts, backend, session.options().threads, cache);
  session.endPhase(
      fmt::format("{} of {} parts", parts.size() - compiled.foundInCache, parts.size()));
  return codegen::archiveOf(compiled.objects);
}

std::string generateCode(Session& session, const codegen::Backend& backend,
                         const flow::Program& program) {
  const Options& options = session.options();
  llvm::LLVMContext context;
  context.setDiscardValueNames(options.emit != Emit::Llvm);
  const auto module = backend.createModule(context, llvm::sys::path::filename(options.file));
  codegen::emitProgram(*module, program, session.sources(), options.target(),
                       {.optimise = options.optimises(),
                        .debugInfo = options.debugInfo,
                        .isLibrary = options.emit == Emit::Library,
                        .checksOwnership = options.checksOwnership,
                        .isAllHot = options.disabledPasses.contains(kColdCode)});
  codegen::Backend::examine(*module);
  session.endPhase("llvm ir");
  // A debugger expects one unit that describes every toplevel variable.
  const bool splits = options.emit >= Emit::Executable && !options.debugInfo;
  return splits ? compileInParts(session, backend, *module)
                : compileWhole(session, backend, *module);
}

flow::Options flowOptionsFor(Session& session) {
  const Options& options = session.options();
  const auto afterPass = [&](std::string_view pass, const flow::Program& program) {
    if (options.printedPasses.contains(pass)) {
      writeStderr(fmt::format("# after {}\n{}", pass, flow::print(program)));
    }
    session.endPass(pass);
  };
  return {.optimise = options.optimises(),
          .isBigEndian = options.target().isBigEndian,
          .debugSources = options.debugInfo ? &session.sources() : nullptr,
          .sources = &session.sources(),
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

} // namespace

Status runPipeline(Session& session, std::string& bytes) {
  const Options& options = session.options();
  codegen::BackendOptions backendOptions = options.backend;
  backendOptions.level = options.usesLlvmPasses() ? backendOptions.level : 0;
  backendOptions.isPositionIndependent = options.emit == Emit::Library;
  llvm::Expected<codegen::Backend> backend = codegen::Backend::create(backendOptions);
  if (!backend) {
    return failUsage(llvm::toString(backend.takeError()));
  }
  const bool links = options.emit >= Emit::Executable;
  if (links && !isInstalled(options.target())) {
    return fail(fmt::format("the runtime for {0} is not installed; in pavoc's source folder, add "
                            "it with `scripts/setup --target {0}`",
                            options.target().triple));
  }
  session.endPhase("start");

  const core::Program* program = session.load();
  if (program == nullptr || checkNamesInC(session) != Status::Success) {
    return Status::Failure;
  }
  if (const Status status = links ? findLibrariesOf(session) : Status::Success;
      status != Status::Success) {
    return status;
  }
  bytes = translate(session, *backend, *program);
  return links ? linkInPlace(session, bytes) : Status::Success;
}

} // namespace pavo::driver
