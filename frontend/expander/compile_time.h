// Runs macros. They get an evaluator of their own, in which toplevel definitions are run on demand,
// and in which every builtin is a stand-in that counts steps, refuses effects and knows of scopes.
#pragma once

#include "frontend/evaluator/evaluator.h"
#include "frontend/expander/hygiene.h"
#include "frontend/expander/scope.h"

namespace pavo::expander {

struct PendingFunction;

class CompileTime final : private evaluator::Supervisor {
public:
  // How a toplevel variable gets its value: one of the two, or neither after an error.
  struct Definition {
    const core::Expr* statement;
    PendingFunction* function;
  };

  explicit CompileTime(Session& session) : session_(session), evaluator_(this) {}

  void declare(const core::Variable& variable, Definition definition);

  // The macro's result as it gave it. None after an error.
  std::optional<Value> run(Expansion& expansion, Forms operands, const Scope& scope);

  // Lets go of the macros whose origins are `first` or later.
  void forgetMacrosFrom(OriginId first);

private:
  // The macro call that is running.
  struct Activation {
    Expansion& expansion;
    const Scope& scope;
    std::size_t stackFloor;
    std::size_t heapLimit;
    bool hasFailed = false;
  };

  struct StandIn;

  bool isAtCompileTime() const override { return true; }
  bool replaces(const Builtin&) const override { return true; }
  bool step() override { return charge(1); }
  bool hasFailed() const override { return running_->hasFailed; }
  bool allows(const Builtin& builtin, std::span<const Value> arguments) override;
  Value valueOf(const Builtin& builtin) override;
  bool define(const core::Variable& variable) override;
  void noteEqualKeys(Kind kind, std::span<const Value> items) override;

  bool charge(Int steps);
  bool checkMemory(Int bytesWanted);
  Value callBuiltin(const Builtin& builtin, std::span<const Value> arguments);
  Value idValue(const Builtin& builtin, std::span<const Value> arguments);
  Value idBeside(const Builtin& builtin, std::span<const Value> arguments);
  Value eval(Value form, Value bindings);
  void noteEqualForms(Value kept, Value lost);
  void reportThrow(Value thrown);

  // Reports at the running macro's call, with its name as the first argument, and stops it.
  template <DiagnosticKind TheKind, class... Arguments>
  Diagnostic& fail(const Arguments&... arguments);

  Session& session_;
  evaluator::Evaluator evaluator_;
  Activation* running_ = nullptr;
  Int stepsUntilMemoryCheck_ = 0;
  GcMap<const core::Variable*, Definition> definitions_;
  GcMap<const core::Lambda*, Value> transformers_;
  GcMap<const Builtin*, Value> standIns_;
};

} // namespace pavo::expander
