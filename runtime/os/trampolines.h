// Small pieces of machine code that are made while the program runs. Each *trampoline* has a record
// that lies kTrampolineDistance bytes after it, and starts with a TrampolineHeader. A call of the
// trampoline stores the record's address in a thread-local variable, and jumps to the header's
// target with every argument as it was.
#pragma once

#include "runtime/os/status.h"

#include <cstddef>

namespace pavo::os {

inline constexpr std::size_t kTrampolineBytes = 64; // and those of a record
inline constexpr std::size_t kTrampolineDistance = 65536;

struct TrampolineHeader {
  const void* target;
  std::size_t variable; // as `locateInThreads` gives it
};

// kTrampolineDistance bytes of trampolines, and then their zeroed records. They are never freed.
Result<char*> mapTrampolines();

// `variable` is a thread-local one of the executable.
std::size_t locateInThreads(const void* variable);

} // namespace pavo::os
