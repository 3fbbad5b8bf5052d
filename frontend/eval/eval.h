// The `eval` and `expand` builtins of a running program, which link the frontend into it.
#pragma once

#include "frontend/evaluator/evaluator.h"

namespace pavo::eval {

// What `eval` gives or throws. `supervisor` may be null.
Value evalAsGuest(Value form, Value bindings, evaluator::Supervisor* supervisor);

} // namespace pavo::eval
