// What the system says about memory. The collector gets its heap by itself.
#pragma once

#include <cstddef>

namespace pavo::os {

// The most bytes that this process can map for writing, where even untouched pages count towards
// a limit. Where none do, the largest number.
std::size_t mappableBytes();

// A hint that the range is worth huge pages. It may have holes.
void adviseHugePages(void* start, std::size_t bytes);

} // namespace pavo::os
