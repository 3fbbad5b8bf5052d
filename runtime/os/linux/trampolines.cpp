// All trampolines are the same bytes. So a page of them is written once, before it becomes
// executable, and no memory is ever both.
#include "runtime/os/trampolines.h"

#include <cstring>
#include <sys/mman.h>

// Each uses only registers that hold no argument, and that a callee may overwrite.
// clang-format off
#if defined(__x86_64__)
#define PAVO_TRAMPOLINE \
  "1: lea 1b+65536(%rip), %r11\n" \
  "mov 8(%r11), %r10\n" \
  "mov %r11, %fs:(%r10)\n" \
  "jmp *(%r11)\n"
#elif defined(__aarch64__)
#define PAVO_TRAMPOLINE \
  "adr x16, .+65536\n" \
  "ldp x17, x9, [x16]\n" \
  "mrs x10, tpidr_el0\n" \
  "str x16, [x10, x9]\n" \
  "br x17\n"
#elif defined(__riscv)
#define PAVO_TRAMPOLINE \
  "auipc t1, 65536 >> 12\n" \
  "ld t2, 8(t1)\n" \
  "add t2, t2, tp\n" \
  "sd t1, 0(t2)\n" \
  "ld t2, 0(t1)\n" \
  "jr t2\n"
#elif defined(__s390x__)
#define PAVO_TRAMPOLINE \
  "1: ear %r1, %a0\n" \
  "sllg %r1, %r1, 32\n" \
  "ear %r1, %a1\n" \
  "lgrl %r0, 1b+65536+8\n" \
  "agr %r1, %r0\n" \
  "larl %r0, 1b+65536\n" \
  "stg %r0, 0(%r1)\n" \
  "lgrl %r1, 1b+65536\n" \
  "br %r1\n"
#endif

asm(".pushsection .rodata.pavo_trampoline, \"a\"\n"
    ".balign 64\n"
    "pavo_trampoline:\n"
    PAVO_TRAMPOLINE
    ".balign 64, 0\n"
    ".popsection\n");
// clang-format on

#undef PAVO_TRAMPOLINE

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("hidden")]] const char pavo_trampoline[];

namespace pavo::os {

static_assert(kTrampolineBytes == 64 && kTrampolineDistance == 65536, "the code above has both");

Result<char*> mapTrampolines() {
  void* mapping = mmap(nullptr, 2 * kTrampolineDistance, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) {
    return {.status = errno};
  }
  char* code = static_cast<char*>(mapping);
  for (std::size_t offset = 0; offset < kTrampolineDistance; offset += kTrampolineBytes) {
    std::memcpy(code + offset, pavo_trampoline, kTrampolineBytes);
  }
  if (mprotect(code, kTrampolineDistance, PROT_READ | PROT_EXEC) != 0) {
    return {.status = errno};
  }
  __builtin___clear_cache(code, code + kTrampolineDistance);
  return {code};
}

std::size_t locateInThreads(const void* variable) {
  return reinterpret_cast<std::size_t>(variable) -
         reinterpret_cast<std::size_t>(__builtin_thread_pointer());
}

} // namespace pavo::os
