// The machine's frames that are under way, and the tables that compiled code has for them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace pavo::os {

struct Frame {
  std::uintptr_t resumesAt;
  std::uintptr_t bottom; // where it ends, and that of its callee begins
  bool wasInterrupted;   // by a fault, so that `resumesAt` follows no call
};

// Innermost first, for as long as `visit` gives true. It goes through C++, C and a fault's handler.
void forEachFrame(bool (*visit)(const Frame&, void* context), void* context);

// The linker gathers these from all object files: see runtime/abi/call_tables.h. In ELF it names
// both ends of a section after it. In COFF it sorts the parts of one by what follows the `$`.
inline constexpr const char* kElfCodeRecordSection = "pavo_code";
inline constexpr const char* kCoffCodeRecordSection = ".pavo$m";
std::span<const std::byte> codeRecords();

} // namespace pavo::os
