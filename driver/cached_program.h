// Whole executables in the cache, so that `pavoc run` starts an unchanged program at once.
#pragma once

#include "driver/session.h"
#include "driver/status.h"

namespace pavo::driver {

// As `runPipeline`. If the cache has the program, its warnings are shown again.
Status findOrBuildProgram(Session& session, std::string& executable);

} // namespace pavo::driver
