// Decides where `pass-fields` passes an aggregate as its fields.
//
// A value passes through a *gate* when it is the argument of a jump or a known call, or is
// returned. A gate is *opened* if new aggregates reach it in code that may be hot, and nothing
// beyond it needs them whole, except in rare code or by way of other open gates.
#pragma once

#include "codegen/flow/passes/aggregate.h"
#include "codegen/flow/passes/passes.h"

namespace pavo::flow {

// How many results a function may have.
inline constexpr std::size_t kMostResults = 8;

class FieldPlan {
public:
  // Needs types.
  FieldPlan(const Program& program, Gates gates);

  // Null unless that gate is opened.
  const Aggregate* ofParameter(const Variable& parameter) const { return opened(parameter.id); }
  const Aggregate* ofResult(const Function& function, std::size_t result) const {
    return opened(nodeOfResult(function, result));
  }

private:
  class Planner;

  // A node is a variable, by its id, or one result of a function.
  unsigned nodeOfResult(const Function& function, std::size_t result) const {
    return variableCount_ + function.id * kMostResults + result;
  }
  const Aggregate* opened(unsigned node) const;

  std::size_t variableCount_;
  std::map<unsigned, Aggregate> opened_;
};

} // namespace pavo::flow
