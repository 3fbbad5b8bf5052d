#include "runtime/os/clock.h"

#include "runtime/os/windows/calls.h"

#include <algorithm>
#include <ntsecapi.h>

namespace pavo::os {

std::int64_t steadyNanoseconds() {
  constexpr std::int64_t kSecond = 1'000'000'000;
  LARGE_INTEGER ticks;
  LARGE_INTEGER rate;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&rate);
  return ticks.QuadPart / rate.QuadPart * kSecond +
         ticks.QuadPart % rate.QuadPart * kSecond / rate.QuadPart;
}

std::int64_t unixNanoseconds() {
  FILETIME now;
  GetSystemTimePreciseAsFileTime(&now);
  return toUnixNanoseconds(now);
}

std::int64_t toUnixNanoseconds(FILETIME time) {
  constexpr std::int64_t kTicksBefore1970 = 116'444'736'000'000'000;
  constexpr std::int64_t kTick = 100;
  const auto ticks =
      static_cast<std::int64_t>(std::uint64_t{time.dwHighDateTime} << 32 | time.dwLowDateTime);
  std::int64_t total = 0;
  if (ticks < 0 || __builtin_mul_overflow(ticks - kTicksBefore1970, kTick, &total)) {
    return ticks >= 0 && ticks < kTicksBefore1970 ? INT64_MIN : INT64_MAX;
  }
  return total;
}

// `Sleep` may return a tick early.
Status sleepFor(std::int64_t nanoseconds) {
  constexpr std::int64_t kMillisecond = 1'000'000;
  const std::int64_t start = steadyNanoseconds();
  for (std::int64_t left = nanoseconds; left > 0;
       left = nanoseconds - (steadyNanoseconds() - start)) {
    Sleep(std::min<std::int64_t>(left / kMillisecond + 1, INFINITE - 1));
  }
  return 0;
}

std::uint64_t randomBits() {
  std::uint64_t bits = 0;
  if (RtlGenRandom(&bits, sizeof bits) == 0) {
    bits = unixNanoseconds() ^ std::uint64_t{GetCurrentProcessId()} << 32;
  }
  return bits;
}

} // namespace pavo::os
