// The stack is that of a fiber, so Windows knows its bounds, grows it and reports its overflow.
#include "runtime/os/stack.h"

#include "runtime/os/windows/calls.h"

namespace pavo::os {
namespace {

constexpr std::size_t kPage = 4096;
// What is left below `Stack::low`, for the report of an overflow.
constexpr ULONG kHandlerBytes = ULONG{512} << 10;

struct Launch {
  void* fiber = nullptr;
  Stack stack;
  void (*onFault)(const Fault&) = nullptr;

  // The call that the fiber is to make.
  void* caller = nullptr;
  std::uint64_t (*body)(const void*) = nullptr;
  const void* context = nullptr;
  std::uint64_t result = 0;
};

constinit Launch launch;

void WINAPI serveCalls(void*) {
  while (true) {
    launch.result = launch.body(launch.context);
    SwitchToFiber(launch.caller);
  }
}

std::uint64_t measureStack(const void*) {
  ULONG_PTR low = 0;
  ULONG_PTR high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  ULONG guaranteed = kHandlerBytes;
  SetThreadStackGuarantee(&guaranteed);
  launch.stack = {reinterpret_cast<char*>(low) + kHandlerBytes, reinterpret_cast<char*>(high)};
  // Wine leaves its guard page at the very end, despite that guarantee. On Windows this page is
  // not there yet, and the call does nothing.
  DWORD before = 0;
  VirtualProtect(launch.stack.low - kPage, kPage, PAGE_READWRITE | PAGE_GUARD, &before);
  return 0;
}

// A C library may handle faults of its own. So an overflow is taken first, and any other fault
// last.
LONG WINAPI onAnyException(EXCEPTION_POINTERS* exception) {
  const auto stackPointer = reinterpret_cast<char*>(exception->ContextRecord->Rsp);
  if (exception->ExceptionRecord->ExceptionCode == EXCEPTION_STACK_OVERFLOW &&
      stackPointer >= launch.stack.low - kHandlerBytes && stackPointer < launch.stack.high) {
    interruptedRegisters = exception->ContextRecord;
    launch.onFault({stackPointer, true});
  }
  return EXCEPTION_CONTINUE_SEARCH;
}

LONG WINAPI onUnhandledException(EXCEPTION_POINTERS* exception) {
  const EXCEPTION_RECORD& record = *exception->ExceptionRecord;
  const bool hasAddress = record.ExceptionCode == EXCEPTION_ACCESS_VIOLATION;
  interruptedRegisters = exception->ContextRecord;
  launch.onFault(
      {hasAddress ? reinterpret_cast<const void*>(record.ExceptionInformation[1]) : nullptr,
       false});
  return EXCEPTION_EXECUTE_HANDLER; // which ends the process, with the fault's code as its status
}

} // namespace

Stack mapStackForGuest(std::size_t megabytes) {
  const std::size_t bytes = (megabytes << 20) + kHandlerBytes;
  launch.fiber = CreateFiberEx(kPage, bytes, FIBER_FLAG_FLOAT_SWITCH, serveCalls, nullptr);
  if (launch.fiber != nullptr) {
    pavo_call_on_stack(nullptr, measureStack, nullptr);
  }
  return launch.stack;
}

std::uint64_t pavo_call_on_stack(const void* context, std::uint64_t (*body)(const void*), char*) {
  launch.caller = IsThreadAFiber() != 0 ? GetCurrentFiber()
                                        : ConvertThreadToFiberEx(nullptr, FIBER_FLAG_FLOAT_SWITCH);
  launch.body = body;
  launch.context = context;
  SwitchToFiber(launch.fiber);
  return launch.result;
}

bool runOnNewStack(std::size_t megabytes, void (*body)(Stack)) {
  if (mapStackForGuest(megabytes).high == nullptr) {
    return false;
  }
  const auto run = [](const void* context) -> std::uint64_t {
    (*static_cast<void (*const*)(Stack)>(context))(launch.stack);
    return 0;
  };
  pavo_call_on_stack(&body, run, launch.stack.high);
  return true;
}

void catchFaults(void (*onFault)(const Fault&)) {
  catchFaultsAsGuest(onFault);
  SetUnhandledExceptionFilter(onUnhandledException);
}

void catchFaultsAsGuest(void (*onFault)(const Fault&)) {
  launch.onFault = onFault;
  AddVectoredExceptionHandler(TRUE, onAnyException);
}

// Handlers run on the stack that has the fault.
void giveThreadSignalStack() {}

} // namespace pavo::os
