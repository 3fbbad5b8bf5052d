// Expands a form that is given as a value, for `eval` and `expand`, like the body of a file that
// has no effects and no imports. What is wrong with it becomes a thrown value, and leaves the
// session as it was.
#pragma once

#include "frontend/evaluator/evaluator.h"
#include "frontend/expander/scope.h"

namespace pavo::expander {

// A form that is ready to run: a function of its extra bindings.
struct PreparedCode {
  const core::Lambda* function = nullptr;
  GcVector<Value> arguments = {};
  Value error = {}; // thrown, if there is no function

  // What `eval` gives or throws.
  Value run(evaluator::Evaluator& evaluator) const;
};

// `bindings` is a map.
PreparedCode prepareCode(Value form, Value bindings, Session& session, StepBudget& budget);

// What `expand` gives or throws.
Value expandCode(Value form, Session& session, StepBudget& budget);

} // namespace pavo::expander
