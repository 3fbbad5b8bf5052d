#include "runtime/os/clock.h"

#include "runtime/os/linux/calls.h"

#include <ctime>
#include <unistd.h>

namespace pavo::os {
namespace {

constexpr std::int64_t kSecond = 1'000'000'000;

std::int64_t nanosecondsOn(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return now.tv_sec * kSecond + now.tv_nsec;
}

} // namespace

std::int64_t steadyNanoseconds() {
  return nanosecondsOn(CLOCK_MONOTONIC);
}

std::int64_t unixNanoseconds() {
  return nanosecondsOn(CLOCK_REALTIME);
}

Status sleepFor(std::int64_t nanoseconds) {
  timespec left{nanoseconds / kSecond, nanoseconds % kSecond};
  while (nanosleep(&left, &left) != 0) {
    if (!shouldResumeWait()) {
      return errno;
    }
  }
  return 0;
}

std::uint64_t randomBits() {
  std::uint64_t bits = 0;
  // A sandbox may forbid the call.
  if (getentropy(&bits, sizeof bits) != 0) {
    bits = unixNanoseconds() ^ static_cast<std::uint64_t>(getpid()) << 32;
  }
  return bits;
}

} // namespace pavo::os
