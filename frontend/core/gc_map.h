// A hash map that the collector can see into: the counterpart of GcVector.
#pragma once

#include "runtime/memory/heap.h"

#include <unordered_map>

namespace pavo {

template <class Key, class Mapped>
using GcMap = std::unordered_map<Key, Mapped, std::hash<Key>, std::equal_to<Key>,
                                 GcAllocator<std::pair<const Key, Mapped>>>;

} // namespace pavo
