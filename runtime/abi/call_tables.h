// The read-only tables from which a report learns the calls under way. docs/architecture.md has the
// whole story. They hold no absolute address, and nothing reads them while a program runs well.
#pragma once

#include "runtime/system/call_stack.h"

namespace pavo {

// The distance in bytes from this field to a T. 0 is null.
template <class T>
struct Relative {
  std::int32_t distance;

  const T* get() const {
    const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(this) + distance;
    return distance != 0 ? reinterpret_cast<const T*>(address) : nullptr;
  }
};

// A place in the source that calls or throws. Each function has an array of them, written by
// codegen/ir/sites.cpp, and the first is the place of its definition.
struct Site {
  std::uint32_t line;
  std::uint32_t column;
  Relative<Site> caller; // in inlined code, the call that it has replaced
  Relative<char> names;  // that of the function, and right after it that of the file
  std::uint16_t functionBytes;
  std::uint16_t fileBytes;

  CallPlace place() const {
    return {{names.get(), functionBytes}, {names.get() + functionBytes, fileBytes}, line, column};
  }
  void list(CallList& calls) const {
    for (const Site* site = this; site != nullptr; site = site->caller.get()) {
      calls.add(site->place());
    }
  }
};

// One call instruction. If LLVM has inlined it, there is a record for each function that it lies
// in, innermost first.
struct CallRecord {
  std::uint32_t returnOffset; // from the start of the code
  std::uint32_t frameBytes;   // of the function that makes it; 0 if that varies
  Relative<Site> site;        // null in code that no source has, such as an adaptor
};

// One function of machine code, written by codegen/backend/call_records.cpp. Its calls follow it,
// in the order of their addresses, and then comes the next function.
struct CodeRecord {
  Relative<char> start;
  std::uint32_t bytes;
  Relative<Site> definition;
  std::int32_t returnAddressOffset; // where it saves that, from the top of its frame
  std::uint32_t callCount;

  std::span<const CallRecord> calls() const {
    return {reinterpret_cast<const CallRecord*>(this + 1), callCount};
  }
  const CodeRecord* next() const {
    return reinterpret_cast<const CodeRecord*>(calls().data() + callCount);
  }
};

} // namespace pavo
