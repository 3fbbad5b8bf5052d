// Lowers the core tree to the flow graph, one function at a time and without optimising.
#pragma once

#include "codegen/flow/lower/describer.h"
#include "codegen/flow/options.h"

#include <functional>
#include <unordered_map>

namespace pavo::flow {

// Makes the toplevel of an empty `program`, and every function in it.
void lower(Program& program, const core::Program& source, const Options& options);

// Where the value of an expression goes.
struct Destination {
  enum class Way : std::uint8_t { Return, Pass, Discard, Test };

  Way way = Way::Return;
  Block* block = nullptr;
  Block* ifFalsey = nullptr;
  core::Likelihood likelihood = core::Likelihood::Unknown;
};

class Lowering : public Builder {
public:
  using Variables = std::unordered_map<const core::Variable*, Variable*>;

  Lowering(Program& program, Function& function, Variables& variables, Describer& describer,
           bool isBigEndian)
      : Builder(program, function), variables_(variables), describer_(describer),
        isBigEndian_(isBigEndian) {}

  void lowerToplevel(const core::Program& source);

  // The first leaves the current block open, and the second ends it.
  Operand lower(const core::Expr& expression);
  void lower(const core::Expr& expression, Destination destination);

  void bind(const core::Variable& variable, Operand value);
  Operand constant(Value value);

private:
  Variable* declare(const core::Variable& variable);
  void deliver(Operand value, Destination destination);
  void lowerInOwnScope(const core::Expr& expression, Destination destination);
  void lowerStatement(const core::Expr& statement);
  Operand lowerThroughJoin(const core::Expr& expression);
  Operand lowerBuiltin(const Builtin& builtin);
  void lowerFunction(const core::Lambda& lambda, Variable* result);
  void lowerIf(const core::If& conditional, Destination destination);
  void lowerTry(const core::Try& attempt, Destination destination);
  std::vector<Operand> lowerAll(const GcVector<core::Expr*>& expressions);
  std::vector<Operand> lowerCalleeAndArguments(const core::Call& call);
  Operand lowerCall(const core::Call& call);

  Variables& variables_;
  Describer& describer_;
  bool isBigEndian_;
};

// Tests the patterns in order, and calls `matched` for each that can match, with its names bound,
// to end the current block.
void lowerMatch(Lowering& lowering, Operand subject, std::span<const core::Pattern* const> patterns,
                Block* noMatch, const std::function<void(std::size_t)>& matched);

// Goes on with the names bound, or throws `:err-match` from `origin`.
void lowerDestructuring(Lowering& lowering, Operand subject, const core::Pattern& pattern,
                        OriginId origin);

void lowerFor(Lowering& lowering, const core::For& loop);

// `arr-iter` and its kin become loops around a call of the callback.
void lowerIteration(Builder& builder, const Builtin& builtin, Operand collection, Operand callback);

} // namespace pavo::flow
