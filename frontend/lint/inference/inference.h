// Finds what kinds of value reach each place in a program, by running it on estimates. It is the
// same at every optimisation level, and needs no more than the frontend, so an editor has it too.
//
// A function is run once for each list of argument estimates that it gets, since `(neg? 1)` says
// nothing about `(neg? 2.5)`. One of the user's that nothing is seen to call gets unknown
// arguments. Only what is certain at a place that may be reached is reported.
#pragma once

#include "frontend/core/tree.h"

#include <functional>
#include <vector>

namespace pavo::lint {

// A comparison that gets an int and a float.
struct Mix {
  const core::BuiltinRef* comparison;
  const core::Call* call;             // null if it was passed to another function, and called there
  Kind first;                         // which of the two comes first
  std::vector<OriginId> callers = {}; // the calls that lead there, the innermost first
};

// An argument that fails the check of a parameter, as `defun` and constructors make them.
struct Refusal {
  const core::Call* call;
  std::size_t argument;
  OriginId parameter;
  const Name* type;
};

struct Conclusions {
  std::vector<Mix> mixes;
  std::vector<Refusal> refusals;
};

// Who wrote a function.
enum class Author : std::uint8_t { User, LibraryMacro, Library };

// The work is linear in the size of the statements. If that is not enough, it concludes nothing.
Conclusions infer(std::span<const core::Expr* const> statements,
                  const std::function<Author(const core::Lambda&)>& authorOf);

} // namespace pavo::lint
