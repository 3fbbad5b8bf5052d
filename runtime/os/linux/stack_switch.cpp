// `swapcontext` would do, but it makes a system call. Each of these keeps the old stack pointer in
// a register that the callee saves, and tells unwinders so.
#include "runtime/os/stack.h"

// clang-format off
#if defined(__x86_64__)
#define PAVO_STACK_SWITCH \
  "push %rbp\n" \
  ".cfi_def_cfa_offset 16\n" \
  ".cfi_offset %rbp, -16\n" \
  "mov %rsp, %rbp\n" \
  ".cfi_def_cfa_register %rbp\n" \
  "mov %rdx, %rsp\n" \
  "call *%rsi\n" \
  "leave\n" \
  ".cfi_def_cfa %rsp, 8\n" \
  "ret\n"
#elif defined(__aarch64__)
#define PAVO_STACK_SWITCH \
  "stp x29, x30, [sp, -16]!\n" \
  "mov x29, sp\n" \
  ".cfi_def_cfa x29, 16\n" \
  ".cfi_offset x29, -16\n" \
  ".cfi_offset x30, -8\n" \
  "mov sp, x2\n" \
  "blr x1\n" \
  "mov sp, x29\n" \
  "ldp x29, x30, [sp], 16\n" \
  "ret\n"
#elif defined(__riscv)
#define PAVO_STACK_SWITCH \
  "addi sp, sp, -16\n" \
  "sd s0, 0(sp)\n" \
  "sd ra, 8(sp)\n" \
  "mv s0, sp\n" \
  ".cfi_def_cfa s0, 16\n" \
  ".cfi_offset s0, -16\n" \
  ".cfi_offset ra, -8\n" \
  "mv sp, a2\n" \
  "jalr a1\n" \
  "mv sp, s0\n" \
  "ld s0, 0(sp)\n" \
  "ld ra, 8(sp)\n" \
  "addi sp, sp, 16\n" \
  "ret\n"
#elif defined(__s390x__)
// A callee saves its registers in 160 bytes that its caller provides.
#define PAVO_STACK_SWITCH \
  "stmg %r11, %r15, 88(%r15)\n" \
  ".cfi_offset %r11, -72\n" \
  ".cfi_offset %r14, -48\n" \
  ".cfi_offset %r15, -40\n" \
  "lgr %r11, %r15\n" \
  ".cfi_def_cfa_register %r11\n" \
  "lay %r15, -160(%r4)\n" \
  "basr %r14, %r3\n" \
  "lmg %r11, %r15, 88(%r11)\n" \
  "br %r14\n"
#endif

asm(".pushsection .text.pavo_call_on_stack, \"ax\"\n"
    ".balign 16\n"
    ".globl pavo_call_on_stack\n"
    ".type pavo_call_on_stack, %function\n"
    "pavo_call_on_stack:\n"
    ".cfi_startproc\n"
    PAVO_STACK_SWITCH
    ".cfi_endproc\n"
    ".size pavo_call_on_stack, . - pavo_call_on_stack\n"
    ".popsection\n");
// clang-format on

#undef PAVO_STACK_SWITCH
