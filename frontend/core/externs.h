// Which `extern`s a program needs. That is decided here, from what its code names, so that the
// answer is the same in the evaluator and however much the optimiser removes.
#pragma once

#include "frontend/core/gc_map.h"
#include "frontend/core/tree.h"

namespace pavo::core {

// What the first argument says, if this calls that builtin for C.
std::optional<foreign::Declaration> declarationIn(const Call& call, BuiltinId builtin);

// All code is *reachable* but that of a named function which no reachable code names.
class ExternFinder {
public:
  // Those that the statements can reach, each once. Remembers the functions that they define, for
  // a REPL's later statements to name.
  GcVector<foreign::Declaration> find(std::span<Expr* const> statements);

private:
  struct Search;

  GcMap<const Variable*, const Lambda*> functions_;
};

} // namespace pavo::core
