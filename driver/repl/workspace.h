// What a REPL remembers: one file that grows by a form at a time, and the evaluator that runs it.
//
// Environments are persistent, so a form that fails is undone by keeping the old one. The evaluator
// owns no value, so no input can update in place what another has made.
#pragma once

#include "driver/foreign/evaluated_c.h"
#include "driver/repl/watchdog.h"
#include "frontend/core/externs.h"
#include "frontend/evaluator/evaluator.h"
#include "frontend/expander/session.h"

#include <array>

namespace pavo::repl {

// What came of an input, apart from its diagnostics.
struct Reply {
  enum class Kind : std::uint8_t { Value, Defined, Rejected, Threw, Halted };

  Kind kind = Kind::Rejected;
  Value value = {}; // after `diverge`, its argument
  Halt halt = Halt::None;

  bool isSuccess() const { return kind == Kind::Value || kind == Kind::Defined; }
};

// Holds collected memory, so it must live on the stack.
class Workspace {
public:
  Workspace(FileSystem& files, FrontendOptions options, const codegen::LibraryOptions& libraries,
            const std::atomic<bool>& isInterrupted);

  // The forms of a text, in the groups to run: adjacent `defn`s go together. None after an error.
  GcVector<GcVector<Value>> read(std::string_view bytes);

  Reply run(expander::Forms group);
  Reply load(const std::string& path);
  // Expands the form until it is no macro call.
  Reply expand(Value form);

  // Those of the latest of the calls above.
  const Diagnostics& diagnostics() const { return diagnostics_; }
  const evaluator::Activations& activations() const { return evaluator_.activations; }
  const Sources& sources() const { return sources_; }
  expander::Environment environment() const { return scope_.environment; }

private:
  // What expansion changes even if it fails.
  struct Checkpoint {
    expander::Module own;
    std::map<std::string, expander::Module*> modulesByFile;
    std::vector<std::size_t> importCounts; // of each module
  };

  // Binds a name, at first to nil, whose value the workspace sets.
  Value* bindResult(std::string_view name, std::string_view doc);
  void remember(const Reply& reply);

  bool wasEdited(const expander::Module& module) const;
  void forgetEditedModules();

  Checkpoint begin();
  void undo(const Checkpoint& checkpoint);
  void checkExpansion();
  Reply execute(const GcVector<core::Expr*>& statements);
  Reply runOnce(expander::Forms forms);
  Reply runFunctions(expander::Forms functions);

  // The name that it defines if it is a `defn`; else null.
  const Name* functionDefinedBy(Value form) const;
  bool hasErrorIn(Value form) const;

  FrontendOptions options_;
  Sources sources_;
  Diagnostics diagnostics_;
  expander::Session session_;
  expander::Scope scope_;
  core::ExternFinder externs_;
  driver::EvaluatedC evaluatedC_;
  Watchdog watchdog_;
  evaluator::Evaluator evaluator_{&watchdog_};
  GcVector<Value> waiting_;            // `defn`s that name something which the next ones may define
  std::array<Value*, 3> latestValues_; // the very latest first
  Value* latestThrown_;
  std::size_t inputCount_ = 0;
};

} // namespace pavo::repl
