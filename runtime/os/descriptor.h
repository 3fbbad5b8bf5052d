// Open files, pipes and devices. Reads and writes ride out signals, short counts and descriptors
// that someone has made non-blocking.
#pragma once

#include "runtime/os/status.h"

#include <cstddef>
#include <span>
#include <utility>

namespace pavo::os {

using Descriptor = int;

inline constexpr Descriptor kNoDescriptor = -1;
inline constexpr Descriptor kStdin = 0;
inline constexpr Descriptor kStdout = 1;
inline constexpr Descriptor kStderr = 2;

// Gives 0 at the end, and on failure.
Result<std::size_t> readSome(Descriptor descriptor, std::span<char> into);

[[nodiscard]] Status writeAll(Descriptor descriptor, std::string_view octets);

// For a pipe to a child, whose end never waits: gives how many octets there was room for.
Result<std::size_t> writeSome(Descriptor descriptor, std::string_view octets);

// Some file systems report a failed write only now.
Status closeDescriptor(Descriptor descriptor);

bool isTerminal(Descriptor descriptor);

struct Wait {
  Descriptor descriptor; // may be kNoDescriptor, which is never ready
  bool isToWrite = false;
  bool isReady = false; // also if the other end has been closed
};

inline constexpr int kForever = -1;

// Returns once one of at most three pipes is ready, or the time is up.
[[nodiscard]] Status waitForAny(std::span<Wait> waits, int milliseconds = kForever);

// From now on, a signal that is handled makes whatever waits for input, for a child or for the
// clock fail with EINTR. For Ctrl-C in the REPL.
void letSignalsEndWaits();

// Closes its descriptor, unless that has been closed or released.
class OwnedDescriptor {
public:
  OwnedDescriptor() = default;
  explicit OwnedDescriptor(Descriptor descriptor) : descriptor_(descriptor) {}
  OwnedDescriptor(OwnedDescriptor&& other) noexcept : descriptor_(other.release()) {}
  OwnedDescriptor& operator=(OwnedDescriptor&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~OwnedDescriptor() { close(); }

  bool isOpen() const { return descriptor_ != kNoDescriptor; }
  Descriptor get() const { return descriptor_; }
  Descriptor release() { return std::exchange(descriptor_, kNoDescriptor); }

  // Gives the `earlier` failure, or else that of closing.
  Status close(Status earlier = 0) {
    const Status status = isOpen() ? closeDescriptor(release()) : 0;
    return earlier != 0 ? earlier : status;
  }

private:
  Descriptor descriptor_ = kNoDescriptor;
};

} // namespace pavo::os
