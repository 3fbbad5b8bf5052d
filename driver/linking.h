// The last phase, with the C libraries that the program or the command line names. Each function
// has reported its failure by the time that it returns.
#pragma once

#include "driver/session.h"
#include "driver/status.h"

namespace pavo::driver {

// Compiled code declares the runtime's functions with their own prototypes, so no other may.
Status checkNamesInC(Session& session);

// Fills in `session.libraries()`. It comes before code generation, which takes far longer.
Status findLibrariesOf(Session& session);

// Turns an object into the executable or the library. A function that no library has is an error
// at its `extern`.
Status linkInPlace(Session& session, std::string& bytes);

} // namespace pavo::driver
