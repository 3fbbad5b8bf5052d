// The phases of the compiler, in order.
#pragma once

#include "driver/session.h"
#include "driver/status.h"

namespace pavo::driver {

// Loads the program and takes it as far as `--emit` says, leaving the result in `bytes`. Any
// failure has been reported by the time that this returns.
Status runPipeline(Session& session, std::string& bytes);

} // namespace pavo::driver
