#include "driver/repl/workspace.h"

#include "frontend/core/build.h"
#include "frontend/expander/body.h"
#include "frontend/expander/effects.h"
#include "frontend/expander/loader.h"
#include "frontend/source/read_forms.h"
#include "runtime/collections/origin.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/decode.h"

#include <llvm/Support/FileSystem.h>

#include <algorithm>

namespace pavo::repl {
namespace {

// Each new `defn` has those that wait expanded again.
constexpr std::size_t kMostWaitingFunctions = 64;

bool isUnboundName(const Diagnostic& diagnostic) {
  return diagnostic.kind == DiagnosticKind::UnboundName;
}

} // namespace

Workspace::Workspace(FileSystem& files, FrontendOptions options,
                     const codegen::LibraryOptions& libraries,
                     const std::atomic<bool>& isInterrupted)
    : options_(std::move(options)), session_(files, options_, sources_, diagnostics_),
      evaluatedC_(libraries), watchdog_(isInterrupted) {
  expander::loadPrelude(session_);
  scope_ = {&session_, session_.modules.emplace_back(gcNew<expander::Module>()), session_.base};
  latestValues_ = {bindResult("*1", "The latest value that the REPL has shown."),
                   bindResult("*2", "The value before `*1`."),
                   bindResult("*3", "The value before `*2`.")};
  latestThrown_ = bindResult("*e", "The latest value that was thrown and not caught.");
}

Value* Workspace::bindResult(std::string_view name, std::string_view doc) {
  expander::Binding& binding = scope_.bindVariable(identifier(name), false, true);
  binding.doc = text::makeString(doc).shared();
  evaluator::Evaluator::Global& global = evaluator_.global(*binding.variable);
  global.isDefined = true;
  return &global.value;
}

void Workspace::remember(const Reply& reply) {
  if (reply.kind == Reply::Kind::Value) {
    Value value = reply.value;
    for (Value* latest : latestValues_) {
      std::swap(*latest, value);
    }
  } else if (reply.kind == Reply::Kind::Threw) {
    *latestThrown_ = reply.value.caught().shared();
  }
}

// Reading a pipe once more would wait, or take input that is not ours.
bool Workspace::wasEdited(const expander::Module& module) const {
  const std::string path(module.identity->text());
  return module.file->role() == SourceFile::Role::User && llvm::sys::fs::is_regular_file(path) &&
         syntax::decodeSource(session_.files.read(path).bytes).text != module.file->text();
}

// Those that import them go too, since they hold on to the old code. The others keep their state.
void Workspace::forgetEditedModules() {
  std::vector<const expander::Module*> stale;
  const auto forgetIf = [&](const auto& isStale) {
    std::erase_if(session_.modulesByFile, [&](const auto& entry) {
      return isStale(*entry.second) && stale.emplace_back(entry.second);
    });
  };
  forgetIf([this](const expander::Module& module) { return wasEdited(module); });
  for (std::size_t next = 0; next < stale.size(); ++next) {
    for (const expander::Import& import : stale[next]->importedBy) {
      const SourceFile* importer = sources_.spanOf(import.origin).file;
      forgetIf([importer](const expander::Module& module) { return module.file == importer; });
    }
  }
}

GcVector<GcVector<Value>> Workspace::read(std::string_view bytes) {
  diagnostics_ = {};
  const ReadFile input = readForms(fmt::format("<input {}>", ++inputCount_), bytes,
                                   SourceFile::Role::User, sources_, diagnostics_);
  scope_.module->file = input.file;
  if (options_.dropsWarnings) {
    diagnostics_.dropWarnings();
  }
  GcVector<GcVector<Value>> groups;
  std::set<const Name*> run;
  for (const Value form : input.forms.value_or(GcVector<Value>())) {
    const Name* function = functionDefinedBy(form);
    if (!function || run.empty() || run.contains(function)) {
      groups.emplace_back();
      run.clear();
    }
    groups.back().push_back(form);
    if (function) {
      run.insert(function);
    }
  }
  return groups;
}

const Name* Workspace::functionDefinedBy(Value form) const {
  const Value head = expander::headOf(form);
  const expander::Binding* binding = expander::isName(head) ? scope_.resolve(head) : nullptr;
  if (!binding || !binding->special || binding->special->id != expander::FormId::Defn) {
    return nullptr;
  }
  const GcVector<Value> items = expander::itemsOf(form);
  return items.size() > 1 && expander::isName(items[1]) ? expander::nameOf(items[1]) : nullptr;
}

bool Workspace::hasErrorIn(Value form) const {
  const Span whole = sources_.spanOf(originOf(form));
  return std::ranges::any_of(diagnostics_.all(), [&](const Diagnostic& diagnostic) {
    return diagnostic.severity() == Severity::Error && isWithin(diagnostic.span, whole);
  });
}

Workspace::Checkpoint Workspace::begin() {
  diagnostics_ = {};
  session_.program->statements.clear();
  session_.program->linkage = {.usesC = session_.program->linkage.usesC};
  session_.effectUses.clear();
  session_.tests.clear();
  session_.unboundUses.clear();
  session_.doubtfulNames.clear();
  session_.hasReachedLimit = false;
  Checkpoint checkpoint{*scope_.module, session_.modulesByFile, {}};
  for (const expander::Module* module : session_.modules) {
    checkpoint.importCounts.push_back(module->importedBy.size());
  }
  return checkpoint;
}

// A module that is forgotten is read and run again by the next import of it.
void Workspace::undo(const Checkpoint& checkpoint) {
  *scope_.module = checkpoint.own;
  session_.modulesByFile = checkpoint.modulesByFile;
  for (std::size_t index = 0; index < checkpoint.importCounts.size(); ++index) {
    session_.modules[index]->importedBy.resize(checkpoint.importCounts[index]);
  }
}

void Workspace::checkExpansion() {
  expander::checkEffectUses(session_);
  if (options_.dropsWarnings) {
    diagnostics_.dropWarnings();
  } else if (options_.promotesWarnings) {
    diagnostics_.promoteWarnings(options_.promotesNewerWarnings);
  }
}

// The statements of new modules are in the session's program, and run first.
Reply Workspace::execute(const GcVector<core::Expr*>& statements) {
  checkExpansion();
  if (diagnostics_.hasErrors() || diagnostics_.failureCount() > 0) {
    return {Reply::Kind::Rejected};
  }
  GcVector<core::Expr*> all = session_.program->statements;
  all.insert(all.end(), statements.begin(), statements.end());
  core::Linkage& linkage = session_.program->linkage;
  linkage.externs = externs_.find(all);
  evaluatedC_.prepare(linkage, sources_, diagnostics_);
  if (diagnostics_.hasErrors()) {
    return {Reply::Kind::Rejected};
  }
  watchdog_.reset();
  evaluator_.activations.clear();
  Value value;
  for (const core::Expr* statement : all) {
    value = evaluator_.run(*statement);
    if (value.isThrown()) {
      // They could only foretell what is about to be reported.
      diagnostics_.dropWarnings();
      return watchdog_.halt() == Halt::None
                 ? Reply{Reply::Kind::Threw, value}
                 : Reply{Reply::Kind::Halted, watchdog_.divergence(), watchdog_.halt()};
    }
  }
  const bool hasValue = !statements.empty() && !core::isDefinition(*statements.back());
  return {hasValue ? Reply::Kind::Value : Reply::Kind::Defined, value};
}

Reply Workspace::runOnce(expander::Forms forms) {
  const Checkpoint checkpoint = begin();
  expander::Body body(scope_, expander::Body::Level::File);
  for (const Value form : forms) {
    body.add(form);
  }
  const Reply reply = execute(body.takeStatements());
  if (reply.isSuccess()) {
    scope_.environment = body.scope().environment;
  } else {
    undo(checkpoint);
  }
  return reply;
}

// Tries the new functions along with those that wait, less and less of them as they prove faulty.
Reply Workspace::runFunctions(expander::Forms functions) {
  const auto isAmong = [this](expander::Forms forms) {
    return [this, forms](Value form) {
      return std::ranges::any_of(
          forms, [&](Value other) { return functionDefinedBy(other) == functionDefinedBy(form); });
    };
  };
  const auto isFaulty = [this](Value form) { return hasErrorIn(form); };
  std::erase_if(waiting_, isAmong(functions));
  for (GcVector<Value> hopefuls = waiting_; !hopefuls.empty();) {
    GcVector<Value> all = hopefuls;
    all.insert(all.end(), functions.begin(), functions.end());
    if (const Reply reply = runOnce(all); reply.isSuccess()) {
      std::erase_if(waiting_, isAmong(hopefuls));
      return reply;
    }
    if (std::ranges::any_of(functions, isFaulty) || std::erase_if(hopefuls, isFaulty) == 0) {
      break;
    }
  }
  const Reply reply = runOnce(functions);
  const auto unbound = std::ranges::find_if(diagnostics_.all(), isUnboundName);
  if (unbound != diagnostics_.all().end() &&
      waiting_.size() + functions.size() <= kMostWaitingFunctions) {
    waiting_.insert(waiting_.end(), functions.begin(), functions.end());
    unbound->withNote({}, "this `defn` is tried again with those that directly follow");
  }
  return reply;
}

Reply Workspace::run(expander::Forms group) {
  if (functionDefinedBy(group.front())) {
    return runFunctions(group);
  }
  waiting_.clear();
  forgetEditedModules();
  const Reply reply = runOnce(group);
  remember(reply);
  return reply;
}

Reply Workspace::load(const std::string& path) {
  const Checkpoint checkpoint = begin();
  std::erase_if(session_.modulesByFile, [](const auto& entry) {
    return entry.second->file->role() == SourceFile::Role::User;
  });
  const std::optional<expander::Scope> end = expander::loadEntryFile(path, session_);
  const Reply reply = execute({});
  remember(reply);
  if (!reply.isSuccess()) {
    undo(checkpoint);
    return reply;
  }
  for (const auto& [key, binding] : end->environment.entries()) {
    if (binding != session_.base.find(key)) {
      scope_.environment = scope_.environment.with(key, *binding);
    }
  }
  for (const auto& [prefix, module] : end->module->prefixes) {
    scope_.module->prefixes[prefix] = module;
  }
  return reply;
}

Reply Workspace::expand(Value form) {
  begin();
  const expander::Expanded expanded = expander::expandMacros(form, scope_);
  return {expanded.hasFailed ? Reply::Kind::Rejected : Reply::Kind::Value, {expanded.form}};
}

} // namespace pavo::repl
