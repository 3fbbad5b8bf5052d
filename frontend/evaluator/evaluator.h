// Runs the core tree: whole programs for `pavoc eval`, and macros for the expander.
//
// Each expression is first translated into a tree of C++ closures in which every variable is a
// slot, so running it looks nothing up by name. Evaluated functions are native functions to the
// runtime, whose `call` and `tailCall` then give constant-stack tail calls for free. No value here
// is ever owned, so nothing is updated in place: the evaluator is the reference for compiled code.
#pragma once

#include "frontend/core/gc_map.h"
#include "frontend/core/tree.h"
#include "frontend/evaluator/activations.h"

namespace pavo::evaluator {

// Watches over code that runs at compile time or in the REPL. Once it has failed, nothing can catch
// a throw.
class Supervisor {
public:
  virtual bool isAtCompileTime() const = 0;

  // Before each call and each turn of a loop. False to stop.
  virtual bool step() = 0;
  virtual bool hasFailed() const = 0;

  // Before a literal or a pattern does by itself the work of this call. False to stop.
  virtual bool allows(const Builtin& builtin, std::span<const Value> arguments) = 0;

  // The value of a reference to a builtin, for those that it has a stand-in for.
  virtual bool replaces(const Builtin& builtin) const = 0;
  virtual Value valueOf(const Builtin& builtin) = 0;

  // Runs the definition of a toplevel variable that has no value yet. False if that failed.
  virtual bool define(const core::Variable& variable) = 0;

  // A template's set or map is about to be made of these items, some of whose keys are equal.
  virtual void noteEqualKeys(Kind kind, std::span<const Value> items) = 0;

protected:
  ~Supervisor() = default;
};

// Holds the toplevel variables, so it must stay where the collector sees it, and outlive its
// functions.
class Evaluator {
public:
  struct Global {
    const core::Variable* variable;
    Value value = {};
    bool isDefined = false;
  };

  explicit Evaluator(Supervisor* supervisor = nullptr) : supervisor(supervisor) {}

  // `statement` may use no local variable that it does not bind itself. May give a thrown value.
  Value run(const core::Expr& statement);

  Global& global(const core::Variable& variable);
  // Once all code has been translated.
  void forgetGlobals() { globals_.clear(); }

  // Gives a thrown value if it has none, and the supervisor cannot define it.
  Value read(Global& global) {
    if (!global.isDefined && !supervisor->define(*global.variable)) [[unlikely]] {
      return Value::nil().thrown();
    }
    return global.value;
  }

  bool isAtCompileTime() const { return supervisor && supervisor->isAtCompileTime(); }
  bool replaces(const Builtin& builtin) const {
    return supervisor && supervisor->replaces(builtin);
  }

  Supervisor* const supervisor;

  Activations activations;

  // It runs a form for `eval`, whose origins mean nothing to the program around it.
  bool isGuest = false;

private:
  GcMap<const core::Variable*, Global*> globals_;
};

} // namespace pavo::evaluator
