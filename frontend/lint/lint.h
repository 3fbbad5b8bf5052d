// Warnings that need the whole program. Each is about code that a user wrote, and where there is
// doubt it is left unsaid: what a macro makes has to suit every call, and so has parts to spare.
#pragma once

#include "frontend/expander/session.h"

namespace pavo::lint {

// `session` has expanded a program without errors, and has kept an index of its names.
void warnOfLikelyMistakes(expander::Session& session);

} // namespace pavo::lint
