#include "runtime/os/unwind.h"

#include "runtime/os/windows/calls.h"

#include <utility>

asm(R"(.section .pavo$a,"dr"
       .balign 4
       pavo_code_start:
       .section .pavo$z,"dr"
       pavo_code_end:
       .byte 0
       .text)");

// NOLINTBEGIN(readability-identifier-naming)
extern "C" const std::byte pavo_code_start[];
extern "C" const std::byte pavo_code_end[];
// NOLINTEND(readability-identifier-naming)

namespace pavo::os {

void forEachFrame(bool (*visit)(const Frame&, void*), void* context) {
  CONTEXT registers;
  RtlCaptureContext(&registers);
  bool wasInterrupted = interruptedRegisters != nullptr;
  if (wasInterrupted) {
    registers = *interruptedRegisters;
  }
  const auto high = reinterpret_cast<DWORD64>(reinterpret_cast<NT_TIB*>(NtCurrentTeb())->StackBase);
  while (registers.Rip != 0 && registers.Rsp < high &&
         visit({registers.Rip, registers.Rsp, std::exchange(wasInterrupted, false)}, context)) {
    DWORD64 image = 0;
    if (RUNTIME_FUNCTION* function = RtlLookupFunctionEntry(registers.Rip, &image, nullptr)) {
      void* handlerData = nullptr;
      DWORD64 establisher = 0;
      RtlVirtualUnwind(UNW_FLAG_NHANDLER, image, registers.Rip, function, &registers, &handlerData,
                       &establisher, nullptr);
    } else { // it has no frame
      registers.Rip = *reinterpret_cast<const DWORD64*>(registers.Rsp);
      registers.Rsp += sizeof(DWORD64);
    }
  }
}

std::span<const std::byte> codeRecords() {
  return {pavo_code_start, pavo_code_end};
}

} // namespace pavo::os
