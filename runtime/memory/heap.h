// Allocation from Boehm's collector. Small objects come off free lists, one for each size, which
// compiled code pops inline as well.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

namespace pavo {

// Whether the collector scans an object for pointers. Only scanned objects start out zeroed.
enum class Contents : std::uint8_t { Pointers, Data };

inline constexpr std::size_t kGranule = 16;
inline constexpr std::size_t kMaxSmallGranules = 128;

// Indexed by Contents, then by size in granules. An object's first word links to the next.
using FreeLists = void* [2][kMaxSmallGranules + 1];

extern "C" {
// Each object on these is a whole allocation, and is zeroed if it is scanned.
extern FreeLists pavo_fresh_lists;

// Those for the literals of compiled code, which also puts objects back. So one of these may hold
// anything, and may be part of a larger allocation.
extern FreeLists pavo_free_lists;

// Gives compiled code an object of any size, and refills its list if it has one. Never null.
void* pavo_allocate(std::size_t bytes, std::size_t contents);
}

// The same for `pavo_fresh_lists`.
void* allocateFresh(std::size_t bytes, Contents contents);

// `bytes` must not be 0.
inline void* allocate(std::size_t bytes, Contents contents = Contents::Pointers) {
  const std::size_t granules = (bytes + kGranule - 1) / kGranule;
  if (granules <= kMaxSmallGranules) [[likely]] {
    void*& list = pavo_fresh_lists[static_cast<int>(contents)][granules];
    if (void* object = list) [[likely]] {
      list = std::exchange(*static_cast<void**>(object), nullptr);
      return object;
    }
  }
  return allocateFresh(bytes, contents);
}

// An object that is scanned, yet starts out with any contents, so a large one takes no longer than
// a small one. Until it has been overwritten, those contents may keep garbage alive.
void* allocateUncleared(std::size_t bytes);

// For an allocation that nothing points into any more. A large one is given back at once, so that a
// growing buffer does not leave a trail of pages behind it. Others are left to the collector.
void discard(void* inside, std::size_t bytes);

struct Extent {
  std::byte* begin;
  std::byte* end;
};

// The whole of the allocation that `inside` points into.
Extent allocationOf(const void* inside);

// No destructor will run, so `T` must hold nothing but collected memory.
template <class T, class... Arguments>
T* gcNew(Arguments&&... arguments) {
  return new (allocate(sizeof(T))) T{std::forward<Arguments>(arguments)...};
}

// The collector sees the stack, static data and its own heap, but not `malloc` memory. A container
// with this allocator keeps its items alive as long as it is itself in one of those places.
template <class T>
struct GcAllocator {
  using value_type = T;

  GcAllocator() = default;
  template <class U>
  GcAllocator(const GcAllocator<U>&) {}

  // With a spare byte, or a container's pointer to its end would keep the next object alive.
  T* allocate(std::size_t count) { return static_cast<T*>(pavo::allocate(count * sizeof(T) + 1)); }
  void deallocate(T*, std::size_t) {}
  bool operator==(const GcAllocator&) const = default;
};

template <class T>
using GcVector = std::vector<T, GcAllocator<T>>;

} // namespace pavo
