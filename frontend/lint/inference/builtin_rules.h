// What a builtin gives, by the `Typing` column of its row.
#pragma once

#include "frontend/lint/inference/estimate.h"
#include "runtime/builtins/builtin.h"

namespace pavo::lint {

// `builtin` accepts this many arguments. What it calls, if anything, is left to the caller.
const Estimate* resultOfBuiltin(const Builtin& builtin, std::span<const Estimate* const> arguments,
                                Estimates& estimates);

// The kinds of the values whose `typeof` is this keyword.
KindSet kindsOfType(const Name* keyword);

} // namespace pavo::lint
