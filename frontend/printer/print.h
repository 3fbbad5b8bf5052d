// The core tree as text, for `--emit`. Variables that share a name are numbered apart.
#pragma once

#include "frontend/core/gc_map.h"
#include "frontend/core/tree.h"
#include "frontend/source/sources.h"

#include <string>

namespace pavo {

// As a Pavo program made of special forms.
std::string printExpanded(const core::Program& program);

// The same for one expression, as a form. The variables in `freeNames` appear as those names.
using FreeNames = GcMap<const core::Variable*, Value>;
Value toForm(const core::Expr& expression, const FreeNames& freeNames);

// One node a line, with its place in the source.
std::string printCore(const core::Program& program, const Sources& sources);

} // namespace pavo
