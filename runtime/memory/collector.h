// Starts Boehm's collector, and says what it has done.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdlib>

namespace pavo {

struct CollectorOptions {
  void* stackBottom = nullptr;         // the high end of the stack in use; null for the system's
  std::size_t maxHeapBytes = 0;        // 0 for no limit
  std::size_t stressInterval = 0;      // collects every so many allocations, unless 0
  void (*onExhaustion)() = std::abort; // does not return
};

// Once, before the first allocation, which otherwise does it with the defaults.
void startCollector(const CollectorOptions& options);

void collectNow();

// Has the collector scan this memory from now on, as it does static data.
void addRoots(void* start, std::size_t bytes);

struct CollectorStatistics {
  std::size_t allocatedBytes;
  std::size_t collections;
  std::size_t bytesInUse;           // some of them may be garbage
  std::chrono::nanoseconds elapsed; // since the collector started
  std::chrono::nanoseconds paused;
  std::chrono::nanoseconds longestPause;
};

CollectorStatistics collectorStatistics();

} // namespace pavo
