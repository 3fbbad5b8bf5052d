// The slow path of allocation, and the collector's settings. Free lists are refilled a block at a
// time, so that the collector is entered once for hundreds of objects.
#include "runtime/memory/heap.h"

#include "runtime/memory/collector.h"
#include "runtime/memory/stack_wipe.h"
#include "runtime/os/memory.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <cstdlib>

namespace pavo {

FreeLists pavo_fresh_lists;
FreeLists pavo_free_lists;

namespace {

// With the default, a small heap is collected so often that marking the roots dominates.
constexpr std::size_t kBytesBetweenCollections = std::size_t{8} << 20;

// The heap grows by this fraction of itself. All of it gets used, so larger steps waste memory.
constexpr GC_word kGrowthDivisor = 10;

// A program that has allocated this much is likely to go on until its first collection.
constexpr std::size_t kModestHeap = std::size_t{1} << 20;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

// An object of this size has blocks of its own.
constexpr std::size_t kLargeBytes = std::size_t{64} << 10;

// More than any address space holds, and small enough that rounding it up cannot wrap.
constexpr std::size_t kImpossibleSize = std::size_t{1} << 56;

using Clock = std::chrono::steady_clock;

struct Collector {
  bool isStarted = false;
  bool isModest = true;
  int scannedKind = 0;
  int unclearedKind = 0;
  std::size_t stressInterval = 0;
  std::size_t sinceCollection = 0;
  void (*onExhaustion)() = std::abort;
  Clock::time_point start;
  Clock::time_point cycleStart; // when the last collection ended
  Clock::time_point pauseStart;
  Clock::duration paused{};
  Clock::duration longestPause{};
};

constinit Collector collector;

// The links between pointer-free objects are not traced, so a collection frees them under us. And
// what compiled code has put back still points at garbage.
void dropLists() {
  std::ranges::fill(pavo_fresh_lists[static_cast<int>(Contents::Data)], nullptr);
  for (auto& lists : pavo_free_lists) {
    std::ranges::fill(lists, nullptr);
  }
}

// A program that spends much of its time collecting gets more room between collections, up to the
// size of its live data. One that spends little gives it back, down to a third.
void noteCollection(GC_EventType event) {
  constexpr int kLargestShare = 8; // as 1 in so many
  constexpr int kSmallestShare = 32;
  if (event == GC_EVENT_START) {
    collector.pauseStart = Clock::now();
    pavo_wipes_allowed += kWipesPerCollection;
  } else if (event == GC_EVENT_MARK_START) {
    wipeForCollector();
  } else if (event == GC_EVENT_END) {
    const Clock::time_point now = Clock::now();
    const Clock::duration pause = now - collector.pauseStart;
    const Clock::duration cycle = now - std::exchange(collector.cycleStart, now);
    collector.paused += pause;
    collector.longestPause = std::max(collector.longestPause, pause);

    const std::size_t live = GC_get_heap_size() - GC_get_free_bytes();
    std::size_t room = GC_get_min_bytes_allocd();
    room = pause * kLargestShare > cycle    ? std::max(2 * room, live)
           : pause * kSmallestShare < cycle ? room / 2
                                            : room;
    room = std::clamp(room, live / 3, live);
    GC_set_min_bytes_allocd(std::max(kBytesBetweenCollections, room));
  }
}

// Huge pages spare a large heap most of its page faults and TLB misses.
void adviseHugePages(GC_word heapBytes) {
  if (heapBytes > kModestHeap) {
    const std::size_t start =
        reinterpret_cast<std::size_t>(GC_least_plausible_heap_addr) & -kHugePage;
    const std::size_t end =
        reinterpret_cast<std::size_t>(GC_greatest_plausible_heap_addr) & -kHugePage;
    os::adviseHugePages(reinterpret_cast<void*>(start), end - start);
  }
}

// In the collector's own small steps, no part of the heap would span a huge page.
void growOnce() {
  if (collector.isModest && GC_get_heap_size() >= kModestHeap) {
    collector.isModest = false;
    GC_expand_hp(kBytesBetweenCollections);
  }
}

// Shared libraries hold no values, and LLVM's data is megabytes to scan.
int isMainProgram(const char* name, void*, std::size_t) {
  return name == nullptr || *name == '\0';
}

void* allocateSingly(std::size_t bytes, int kind) {
  wipeForCollector();
  return GC_generic_malloc(bytes, kind);
}

void* reversed(void* list) {
  void* result = nullptr;
  while (list != nullptr) {
    result = std::exchange(list, std::exchange(*static_cast<void**>(list), result));
  }
  return result;
}

void* takeFromList(void*& list, std::size_t granules, int kind) {
  void* first = list;
  if (first == nullptr) {
    wipeForCollector();
    GC_generic_malloc_many(granules * kGranule, kind, &first);
    // The collector links from the top down. The rows of a grid are read much faster if they follow
    // one another, as the processor then fetches ahead.
    constexpr std::size_t kLeastRowGranules = 8;
    first = granules >= kLeastRowGranules ? reversed(first) : first;
  }
  if (first != nullptr) {
    list = std::exchange(*static_cast<void**>(first), nullptr);
  }
  return first;
}

void* allocateFrom(FreeLists& lists, std::size_t bytes, std::size_t contents) {
  if (!collector.isStarted) [[unlikely]] {
    startCollector({});
  }
  if (bytes >= kImpossibleSize) {
    collector.onExhaustion();
  }
  growOnce();
  const bool isStressed = collector.stressInterval != 0;
  if (isStressed && ++collector.sinceCollection >= collector.stressInterval) {
    collector.sinceCollection = 0;
    GC_gcollect();
  }

  const bool isScanned = contents == static_cast<std::size_t>(Contents::Pointers);
  const int kind = isScanned ? collector.scannedKind : GC_I_PTRFREE;
  const std::size_t granules = std::max<std::size_t>(1, (bytes + kGranule - 1) / kGranule);
  // Under stress the lists stay empty, so that every allocation comes here to be counted.
  void* object = granules <= kMaxSmallGranules && !isStressed
                     ? takeFromList(lists[contents][granules], granules, kind)
                     : allocateSingly(granules * kGranule, kind);
  if (object == nullptr) {
    collector.onExhaustion();
  }
  return object;
}

} // namespace

void startCollector(const CollectorOptions& options) {
  if (options.stackBottom != nullptr) {
    GC_stack_base base{};
    base.mem_base = options.stackBottom;
    GC_set_stackbottom(nullptr, &base);
  }
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_set_dont_precollect(1);
  GC_register_has_static_roots_callback(isMainProgram);
  GC_INIT();
  GC_set_min_bytes_allocd(kBytesBetweenCollections);
  GC_set_free_space_divisor(kGrowthDivisor);
  GC_set_max_heap_size(options.maxHeapBytes);
  GC_set_max_retries(2); // when the heap cannot grow, collect before giving up
  GC_set_start_callback(dropLists);
  GC_set_on_collection_event(noteCollection);
  GC_set_on_heap_resize(adviseHugePages);

  // A library that pads objects with a byte leaves the last word of its own kind unscanned.
  collector.scannedKind = static_cast<int>(GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 1));
  collector.unclearedKind = static_cast<int>(GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 0));
  collector.stressInterval = options.stressInterval;
  collector.onExhaustion = options.onExhaustion;
  collector.start = collector.cycleStart = Clock::now();
  collector.isStarted = true;
}

void collectNow() {
  wipeForCollector();
  GC_gcollect();
}

void addRoots(void* start, std::size_t bytes) {
  GC_add_roots(start, static_cast<char*>(start) + bytes);
}

CollectorStatistics collectorStatistics() {
  return {
      GC_get_total_bytes(),           GC_get_gc_no(),   GC_get_heap_size() - GC_get_free_bytes(),
      Clock::now() - collector.start, collector.paused, collector.longestPause};
}

void* pavo_allocate(std::size_t bytes, std::size_t contents) {
  return allocateFrom(pavo_free_lists, bytes, contents);
}

void* allocateFresh(std::size_t bytes, Contents contents) {
  return allocateFrom(pavo_fresh_lists, bytes, static_cast<std::size_t>(contents));
}

void* allocateUncleared(std::size_t bytes) {
  // The collector supports this kind only for large objects.
  if (bytes < kLargeBytes || !collector.isStarted) {
    return allocate(bytes);
  }
  void* object = allocateSingly(bytes, collector.unclearedKind);
  if (object == nullptr) {
    collector.onExhaustion();
  }
  return object;
}

void discard(void* inside, std::size_t bytes) {
  if (bytes >= kLargeBytes) {
    GC_free(GC_base(inside));
  }
}

Extent allocationOf(const void* inside) {
  auto* begin = static_cast<std::byte*>(GC_base(const_cast<void*>(inside)));
  return {begin, begin == nullptr ? nullptr : begin + GC_size(begin)};
}

} // namespace pavo
