// Runs one frame once, on estimates. It takes every branch that they leave open, and no other.
#pragma once

#include "frontend/lint/inference/solver.h"

namespace pavo::lint {

class Interpreter {
public:
  Interpreter(Solver& solver, Frame& frame)
      : solver_(solver), estimates_(solver.estimates), frame_(frame),
        facts_(frame.closure != nullptr ? frame.closure->facts : nullptr) {}

  const Estimate* run();

private:
  enum class Fit : std::uint8_t { Never, Maybe, Always };

  // Gathers the ends of the branches of a choice.
  struct Branches {
    const Fact* before;
    const Estimate* value;
    const Fact* after = before; // a branch's own facts last only if no other gives a value
  };

  // Holds if the subject, a variable, is of one of the kinds.
  struct KindTest {
    const core::Expr* subject;
    KindSet kinds;
  };

  // expressions.cpp
  const Estimate* visit(const core::Expr& expression);
  const Estimate* dispatch(const core::Expr& expression);
  bool visitAll(std::span<core::Expr* const> expressions, Arguments& values);
  const Estimate* visitBlock(const core::Block& block);
  const Estimate* visitDefine(const core::Define& definition);
  const Estimate* visitIf(const core::If& choice);
  const Estimate* visitFor(const core::For& loop);
  void visitArms(std::span<const core::Arm> arms, const Estimate* value, const core::Expr* subject,
                 Branches& branches);
  void addBranch(Branches& branches, const Estimate* value);
  const Estimate* makeClosure(const core::Lambda& lambda);
  void bind(const core::Variable& variable, const Estimate* value);
  void noteFailedCheck(const core::Block& block);

  // calls.cpp
  const Estimate* visitCall(const core::Call& call);
  const Estimate* apply(const Estimate* function, Arguments arguments, const core::Expr& site);
  const Estimate* applyClosure(const Callee& closure, Arguments arguments, const core::Expr& site);
  const Estimate* applyBuiltin(const core::BuiltinRef& name, const Arguments& arguments,
                               const core::Expr& site);
  const Estimate* makeOpaqueType(const core::Expr& site);
  void noteMix(const core::BuiltinRef& name, const Arguments& arguments, const core::Call* call);
  void noteRefusal(const Frame& callee, const core::Call& call);

  // patterns.cpp
  Fit match(const core::Pattern& pattern, const Estimate* value);
  Fit matchSequence(const core::SequencePattern& pattern, const Estimate* value);
  Fit matchMap(const core::MapPattern& pattern, const Estimate* value);
  bool mayFit(const core::Pattern& pattern, const Estimate& value);
  template <class Predicate>
  const Estimate* keepRows(const Estimate* value, Kind kind, const Predicate& mayMatch);

  // facts.cpp. Those that give a bool give false if the assumption cannot hold.
  const Estimate* read(const core::Variable& variable);
  const core::Expr* definitionOf(const core::Expr& expression) const;
  std::optional<KindTest> asKindTest(const core::Expr& type, Value keyword) const;
  std::optional<KindTest> asKindTest(const core::Call& comparison) const;
  bool assumeKinds(const core::Expr& subject, KindSet kinds);
  bool assume(const core::Expr& test, bool truth, int depth = 0);

  Solver& solver_;
  Estimates& estimates_;
  Frame& frame_;
  const Fact* facts_;
  const Estimate* thrown_ = nullptr; // by the latest `throw`
};

// The variable that the expression names, if any.
inline const core::Variable* variableOf(const core::Expr& expression) {
  const auto* reference = expression.tryAs<core::VariableRef>();
  return reference != nullptr ? reference->variable : nullptr;
}

// Whether it names a variable at the very place that binds it. So a macro has repeated a name that
// it was given, as `defun` does to check a parameter.
inline bool echoesBinder(const core::Expr& expression) {
  const core::Variable* variable = variableOf(expression);
  return variable != nullptr && variable->origin == expression.origin;
}

} // namespace pavo::lint
