// What kind of value an expression gives, as far as a reader could tell at a glance. The warnings
// that plain `-Werror` covers rest on this, and so it must not learn to see more.
#pragma once

#include "frontend/core/gc_map.h"
#include "frontend/core/tree.h"

namespace pavo::core {

// The builtin function that `call` names, if it gets as many arguments as it takes.
const Builtin* calledBuiltin(const Call& call);

class EvidentKinds {
public:
  KindSet of(const Expr& expression) const { return of(expression, kDepth); }

  // Remembers what a definition says about its variable.
  void learn(const Define& definition);

private:
  static constexpr int kDepth = 4; // keeps the cost linear where calls nest deeply

  KindSet of(const Expr& expression, int depth) const;
  KindSet ofResult(const Call& call, int depth) const;

  GcMap<const Variable*, KindSet> variables_;
};

} // namespace pavo::core
