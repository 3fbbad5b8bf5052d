// What keeps expansion finite. Reaching any of these limits ends it, with one error.
#pragma once

#include "runtime/value/value.h"

namespace pavo::expander::limits {

inline constexpr std::uint32_t kNestedExpansions = 10'000;

// Macros deepen what they wrap, so this leaves room above the reader's limit.
inline constexpr std::uint32_t kNesting = 100'000;

inline constexpr std::size_t kMegabyte = std::size_t{1} << 20;
inline constexpr std::size_t kMacroStackBytes = 128 * kMegabyte;
inline constexpr std::size_t kMacroHeapBytes = 512 * kMegabyte;

// A step is one call at compile time. Other work is charged by the time and memory that it takes.
inline constexpr Int kStepsPerExpansion = 256;
inline constexpr Int kStepsPerForm = 32;
inline constexpr Int kStepsPerOperand = 16;
inline constexpr Int kStepsPerAtom = 8;
inline constexpr Int kCharsPerStep = 2;  // of text that is decoded or written
inline constexpr Int kBytesPerStep = 16; // of text that is copied or searched

} // namespace pavo::expander::limits
