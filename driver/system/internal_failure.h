// What happens when pavoc or LLVM fails through no fault of the user's.
#pragma once

namespace pavo::driver {

// From now on a crash or a fatal error of LLVM's asks for a bug report, and exits with status 70.
// Call it before the runtime starts, which takes stack overflows for itself.
void catchInternalFailures();

} // namespace pavo::driver
