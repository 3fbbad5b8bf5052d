#include "runtime/os/unwind.h"

#include <unwind.h>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] extern const std::byte __start_pavo_code[];
[[gnu::weak]] extern const std::byte __stop_pavo_code[];
}
// NOLINTEND(readability-identifier-naming)

namespace pavo::os {

void forEachFrame(bool (*visit)(const Frame&, void*), void* context) {
  struct Visitor {
    bool (*visit)(const Frame&, void*);
    void* context;
  } visitor{visit, context};
  const auto step = [](_Unwind_Context* unwinder, void* erased) {
    int wasInterrupted = 0;
    const std::uintptr_t resumesAt = _Unwind_GetIPInfo(unwinder, &wasInterrupted);
    const Frame frame{resumesAt, _Unwind_GetCFA(unwinder), wasInterrupted != 0};
    const Visitor& to = *static_cast<const Visitor*>(erased);
    return to.visit(frame, to.context) ? _URC_NO_REASON : _URC_END_OF_STACK;
  };
  _Unwind_Backtrace(step, &visitor);
}

std::span<const std::byte> codeRecords() {
  return {__start_pavo_code, __stop_pavo_code};
}

} // namespace pavo::os
