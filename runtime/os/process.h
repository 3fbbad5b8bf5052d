// Other programs, run as children of this one.
#pragma once

#include "runtime/os/descriptor.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pavo::os {

// What one of a child's standard streams is: ours, a pipe to us, or nothing.
enum class Channel : std::uint8_t { Inherited, Piped, Empty };

// No string has a NUL.
struct Command {
  // The first names the program. Unless it is a path, the child's PATH is searched for it.
  std::vector<std::string> arguments;
  std::vector<std::string> environment; // `NAME=VALUE`, on top of ours
  std::optional<std::string> folder;    // the child's working folder
  Channel in = Channel::Inherited;
  Channel out = Channel::Inherited;
  Channel err = Channel::Inherited;
};

using ProcessId = std::intptr_t;

struct Process {
  ProcessId id = 0;
  // Our ends of the pipes, where there are any. `in` is for `writeSome`.
  OwnedDescriptor in;
  OwnedDescriptor out;
  OwnedDescriptor err;
};

// No shell sees the arguments.
Result<Process> startProcess(const Command& command);

// The exit status, or 128 plus the number of the signal that ended it. The id is void once either
// has given one.
Result<int> waitForProcess(ProcessId id);
std::optional<int> statusIfEnded(ProcessId id);

// The child has no say in it.
[[nodiscard]] Status killProcess(ProcessId id);

} // namespace pavo::os
