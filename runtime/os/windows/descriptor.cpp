// Handles are read and written directly, so no line end is ever translated. An anonymous pipe
// cannot be waited for, so `waitForAny` looks at it again and again, with naps in between.
#include "runtime/os/descriptor.h"

#include "runtime/os/windows/console.h"

#include <algorithm>

namespace pavo::os {
namespace {

constexpr std::size_t kMostBytesAtOnce = std::size_t{1} << 24;
// A pipe that never waits may take nothing of what does not fit as a whole.
constexpr std::size_t kMostBytesToChild = std::size_t{1} << 15;

// The pipe that had no room at the latest `writeSome`.
constinit Descriptor fullPipe = kNoDescriptor;

bool isConsole(HANDLE handle) {
  DWORD mode = 0;
  return GetFileType(handle) == FILE_TYPE_CHAR && GetConsoleMode(handle, &mode) != 0;
}

Result<std::size_t> writeOnce(HANDLE handle, std::string_view octets) {
  DWORD count = 0;
  const Status status = statusOf(WriteFile(handle, octets.data(), octets.size(), &count, nullptr));
  return {count, status};
}

// Only a write can tell whether there is room again, so after a pause it is worth one.
bool isReady(const Wait& wait, bool hasPaused) {
  if (wait.descriptor == kNoDescriptor) {
    return false;
  }
  if (wait.isToWrite) {
    return hasPaused || wait.descriptor != fullPipe;
  }
  DWORD waiting = 0;
  return PeekNamedPipe(handleOf(wait.descriptor), nullptr, 0, nullptr, &waiting, nullptr) == 0 ||
         waiting != 0;
}

} // namespace

HANDLE handleOf(Descriptor descriptor) {
  constexpr DWORD kStreams[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  if (descriptor == kNoDescriptor) {
    return nullptr;
  }
  return descriptor <= kStderr ? GetStdHandle(kStreams[descriptor]) : LongToHandle(descriptor);
}

Result<OwnedDescriptor> adopt(HANDLE handle) {
  if (handle == INVALID_HANDLE_VALUE) {
    return {.status = lastStatus()};
  }
  return {OwnedDescriptor(HandleToLong(handle))};
}

Result<std::size_t> readSome(Descriptor descriptor, std::span<char> into) {
  HANDLE handle = handleOf(descriptor);
  if (isConsole(handle)) {
    return readConsole(handle, into);
  }
  const DWORD wanted = std::min(into.size(), kMostBytesAtOnce);
  DWORD count = 0;
  // An empty write to a pipe arrives as an empty read, which is not its end.
  do {
    if (ReadFile(handle, into.data(), wanted, &count, nullptr) == 0) {
      const bool isEnd = GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF;
      return {.status = isEnd ? 0 : lastStatus()};
    }
  } while (count == 0 && wanted != 0 &&
           GetNamedPipeInfo(handle, nullptr, nullptr, nullptr, nullptr) != 0);
  return {count};
}

Status writeAll(Descriptor descriptor, std::string_view octets) {
  HANDLE handle = handleOf(descriptor);
  if (isConsole(handle)) {
    return writeConsole(handle, octets);
  }
  for (std::size_t most = kMostBytesAtOnce; !octets.empty();) {
    const auto [count, status] = writeOnce(handle, octets.substr(0, most));
    if (status != 0) {
      return status;
    }
    octets.remove_prefix(count);
    if (count == 0) {
      most = std::max<std::size_t>(most / 2, 1);
      Sleep(1);
    }
  }
  return 0;
}

Result<std::size_t> writeSome(Descriptor descriptor, std::string_view octets) {
  const Result<std::size_t> result =
      writeOnce(handleOf(descriptor), octets.substr(0, kMostBytesToChild));
  fullPipe = result.value == 0 && result.status == 0 ? descriptor : kNoDescriptor;
  return result;
}

Status closeDescriptor(Descriptor descriptor) {
  return statusOf(CloseHandle(handleOf(descriptor)));
}

bool isTerminal(Descriptor descriptor) {
  return isConsole(handleOf(descriptor));
}

Status waitForAny(std::span<Wait> waits, int milliseconds) {
  constexpr int kLooksWithoutNap = 50;
  const ULONGLONG start = GetTickCount64();
  const bool writes = std::ranges::any_of(
      waits, [](const Wait& wait) { return wait.isToWrite && wait.descriptor != kNoDescriptor; });
  for (std::int64_t looks = 0;; ++looks) {
    for (Wait& wait : waits) {
      wait.isReady = isReady(wait, looks > 0);
    }
    if (std::ranges::any_of(waits, &Wait::isReady) ||
        (milliseconds != kForever && GetTickCount64() - start >= ULONGLONG(milliseconds))) {
      return 0;
    }
    Sleep(looks < kLooksWithoutNap && !writes ? 0 : 1);
  }
}

// Ctrl-C comes on a thread of its own, and interrupts nothing.
void letSignalsEndWaits() {}

} // namespace pavo::os
