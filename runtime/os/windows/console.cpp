#include "runtime/os/windows/console.h"

#include "runtime/os/windows/wide.h"

#include <algorithm>
#include <bit>

namespace pavo::os {
namespace {

constexpr std::size_t kUnitsAtOnce = 2048;
constexpr wchar_t kControlZ = 26;

// How many of the last octets start a char that they do not finish.
std::size_t unfinishedOctets(std::string_view octets) {
  for (std::size_t count = 1; count <= std::min<std::size_t>(3, octets.size()); ++count) {
    const std::size_t ones = std::countl_one(static_cast<unsigned char>(octets.end()[-count]));
    if (ones != 1) {
      return ones > count ? count : 0;
    }
  }
  return 0;
}

} // namespace

// Ctrl-Z at the start of a line ends the input.
Result<std::size_t> readConsole(HANDLE console, std::span<char> into) {
  static std::string& unread = *new std::string;
  if (unread.empty()) {
    wchar_t units[kUnitsAtOnce + 1];
    DWORD count = 0;
    if (ReadConsoleW(console, units, kUnitsAtOnce, &count, nullptr) == 0) {
      return {.status = lastStatus()};
    }
    if (DWORD more = 0; count != 0 && IS_HIGH_SURROGATE(units[count - 1])) {
      ReadConsoleW(console, units + count, 1, &more, nullptr);
      count += more;
    }
    unread = fromWide({units, count != 0 && units[0] != kControlZ ? count : 0});
  }
  const std::size_t count = unread.copy(into.data(), into.size());
  unread.erase(0, count);
  return {count};
}

// It allocates nothing, since it may have to report that memory is spent.
Status writeConsole(HANDLE console, std::string_view octets) {
  static char waiting[kUnitsAtOnce];
  static std::size_t waitingCount = 0;
  while (!octets.empty()) {
    const std::size_t taken = octets.copy(waiting + waitingCount, sizeof waiting - waitingCount);
    octets.remove_prefix(taken);
    const std::size_t total = waitingCount + taken;
    waitingCount = unfinishedOctets({waiting, total});
    wchar_t units[kUnitsAtOnce];
    const int whole = static_cast<int>(total - waitingCount);
    const DWORD count = MultiByteToWideChar(CP_UTF8, 0, waiting, whole, units, kUnitsAtOnce);
    std::copy_n(waiting + whole, whole != 0 ? waitingCount : 0, waiting);
    for (DWORD done = 0, written = 0; done < count; done += written) {
      if (WriteConsoleW(console, units + done, count - done, &written, nullptr) == 0) {
        return lastStatus();
      }
    }
  }
  return 0;
}

} // namespace pavo::os
