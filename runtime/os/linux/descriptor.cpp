// The retry loops around the system calls.
#include "runtime/os/descriptor.h"

#include "runtime/os/linux/calls.h"

#include <poll.h>
#include <unistd.h>

namespace pavo::os {
namespace {

constinit bool signalsEndWaits = false;

// After a call has failed: whether to make it again. Waits for a descriptor that is not ready.
bool shouldRetry(Descriptor descriptor, short event) {
  if (errno == EAGAIN) {
    pollfd request{descriptor, event, 0};
    return poll(&request, 1, kForever) >= 0 || errno == EINTR;
  }
  return errno == EINTR;
}

} // namespace

void letSignalsEndWaits() {
  signalsEndWaits = true;
}

bool shouldResumeWait() {
  return errno == EINTR && !signalsEndWaits;
}

Result<OwnedDescriptor> adopt(int result) {
  if (result < 0) {
    return {.status = errno};
  }
  OwnedDescriptor descriptor(result);
  if (result <= kStderr) {
    return adopt(fcntl(result, F_DUPFD_CLOEXEC, kStderr + 1));
  }
  return {std::move(descriptor)};
}

Result<std::size_t> readSome(Descriptor descriptor, std::span<char> into) {
  while (true) {
    if (const ssize_t count = read(descriptor, into.data(), into.size()); count >= 0) {
      return {static_cast<std::size_t>(count)};
    }
    if ((errno == EINTR && signalsEndWaits) || !shouldRetry(descriptor, POLLIN)) {
      return {.status = errno};
    }
  }
}

Status writeAll(Descriptor descriptor, std::string_view octets) {
  while (!octets.empty()) {
    const ssize_t count = write(descriptor, octets.data(), octets.size());
    if (count > 0) {
      octets.remove_prefix(count);
    } else if (count == 0) {
      return ENOSPC;
    } else if (!shouldRetry(descriptor, POLLOUT)) {
      return errno;
    }
  }
  return 0;
}

Result<std::size_t> writeSome(Descriptor descriptor, std::string_view octets) {
  const ssize_t count = write(descriptor, octets.data(), octets.size());
  if (count < 0) {
    return {.status = errno == EAGAIN || errno == EINTR ? 0 : errno};
  }
  return {static_cast<std::size_t>(count)};
}

Status closeDescriptor(Descriptor descriptor) {
  const Status status = statusOf(close(descriptor));
  return status == EINTR ? 0 : status; // it is closed all the same
}

bool isTerminal(Descriptor descriptor) {
  return isatty(descriptor) != 0;
}

Status waitForAny(std::span<Wait> waits, int milliseconds) {
  pollfd requests[3] = {};
  for (std::size_t i = 0; i < waits.size(); ++i) {
    requests[i].fd = waits[i].descriptor;
    requests[i].events = waits[i].isToWrite ? POLLOUT : POLLIN;
  }
  while (poll(requests, waits.size(), milliseconds) < 0) {
    if (!shouldResumeWait()) {
      return errno;
    }
  }
  for (std::size_t i = 0; i < waits.size(); ++i) {
    waits[i].isReady = requests[i].revents != 0;
  }
  return 0;
}

} // namespace pavo::os
