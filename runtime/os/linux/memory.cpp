#include "runtime/os/memory.h"

#include <algorithm>
#include <charconv>
#include <fcntl.h>
#include <limits>
#include <span>
#include <string_view>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace pavo::os {
namespace {

constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

// A file of /proc gives all that fits in one read. Empty on failure.
std::string_view readKernelFile(const char* path, std::span<char> into) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return {};
  }
  const ssize_t count = read(descriptor, into.data(), into.size());
  close(descriptor);
  return {into.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

// From a line such as `CommitLimit:   1024 kB`. 0 if there is none.
std::size_t bytesAfter(std::string_view label, std::string_view text) {
  const std::size_t digits = text.find_first_of("0123456789", text.find(label));
  std::size_t kilobytes = 0;
  std::from_chars(text.begin() + std::min(digits, text.size()), text.end(), kilobytes);
  return kilobytes << 10;
}

// Under strict overcommit, the kernel promises no more than it has, to all processes together.
std::size_t uncommittedBytes() {
  char text[4096];
  if (!readKernelFile("/proc/sys/vm/overcommit_memory", text).starts_with('2')) {
    return kUnlimited;
  }
  const std::string_view figures = readKernelFile("/proc/meminfo", text);
  const std::size_t limit = bytesAfter("CommitLimit:", figures);
  return limit == 0 ? kUnlimited : limit - std::min(limit, bytesAfter("Committed_AS:", figures));
}

} // namespace

std::size_t mappableBytes() {
  std::size_t bytes = uncommittedBytes();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
    }
  }
  return bytes;
}

void adviseHugePages(void* start, std::size_t bytes) {
  madvise(start, bytes, MADV_HUGEPAGE);
}

} // namespace pavo::os
