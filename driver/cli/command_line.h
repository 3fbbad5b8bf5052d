#pragma once

#include "driver/status.h"

#include <span>
#include <string>

namespace pavo::driver {

// Does what the arguments after the program's name ask for.
Status runCommandLine(std::span<const std::string> arguments);

} // namespace pavo::driver
