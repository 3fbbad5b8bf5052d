// The buffered streams of the C library, for a program that shares its stdout with C code.
#pragma once

#include "runtime/os/status.h"

namespace pavo::os {

// Has it pass on the very bytes that it is given.
void prepareCStdout();

[[nodiscard]] Status writeToCStdout(std::string_view octets);
[[nodiscard]] Status flushCStdout();

// As `exit` does: writes what every stream holds, waits for no lock, and reports nothing.
void finishCStreams();

} // namespace pavo::os
