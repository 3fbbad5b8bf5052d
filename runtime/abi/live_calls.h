// Finds the calls that compiled code has on the machine's stack.
#pragma once

#include "runtime/system/call_stack.h"

namespace pavo {

enum class Innermost : bool { Listed, Skipped };

// Up to the function `outermost`. Works in a signal handler too.
void listLiveCalls(CallList& calls, void (*outermost)(), Innermost innermost = Innermost::Listed);

} // namespace pavo
