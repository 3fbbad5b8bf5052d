// All trampolines are the same bytes. So a page of them is written once, before it becomes
// executable, and no memory is ever both.
#include "runtime/os/trampolines.h"

#include "runtime/os/windows/calls.h"

#include <cstring>

// Each thread has an array, with a block of variables for each module. The header's `variable` has
// the offset in a block, and in its upper half the index of ours.
asm(R"(.section .rdata,"dr"
       .balign 64
       pavo_trampoline:
       lea pavo_trampoline+65536(%rip), %r11
       mov %gs:0x58, %r10
       mov 12(%r11), %eax
       mov (%r10,%rax,8), %r10
       mov 8(%r11), %eax
       mov %r11, (%r10,%rax)
       jmp *(%r11)
       .balign 64, 0
       .text)");

// NOLINTBEGIN(readability-identifier-naming)
extern "C" const char pavo_trampoline[];
extern "C" ULONG _tls_index;
// NOLINTEND(readability-identifier-naming)

namespace pavo::os {

static_assert(kTrampolineBytes == 64 && kTrampolineDistance == 65536, "the code above has both");

Result<char*> mapTrampolines() {
  auto* code = static_cast<char*>(
      VirtualAlloc(nullptr, 2 * kTrampolineDistance, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE));
  if (code == nullptr) {
    return {.status = lastStatus()};
  }
  for (std::size_t offset = 0; offset < kTrampolineDistance; offset += kTrampolineBytes) {
    std::memcpy(code + offset, pavo_trampoline, kTrampolineBytes);
  }
  DWORD before = 0;
  return {code, statusOf(VirtualProtect(code, kTrampolineDistance, PAGE_EXECUTE_READ, &before))};
}

std::size_t locateInThreads(const void* variable) {
  const auto* blocks = reinterpret_cast<const std::size_t*>(__readgsqword(0x58));
  return std::size_t{_tls_index} << 32 |
         (reinterpret_cast<std::size_t>(variable) - blocks[_tls_index]);
}

} // namespace pavo::os
