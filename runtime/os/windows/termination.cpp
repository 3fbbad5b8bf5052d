// Ctrl-C, or the closing of the console, arrives on a new thread. That stops the program's thread
// outside any TerminationDelay, and speaks the last words in its place.
#include "runtime/os/termination.h"

#include "runtime/os/windows/calls.h"

#include <atomic>

namespace pavo::os {
namespace {

// A reader that has stalled must not keep the process alive.
constexpr DWORD kMillisecondsForDelays = 2000;
constexpr DWORD kMillisecondsForLastWords = 1000;

// What a shell on Linux reports for SIGPIPE.
constexpr int kBrokenPipeStatus = 141;

struct Termination {
  void (*lastWords)() = nullptr;
  HANDLE programThread = nullptr;
  std::atomic<int> delays = 0;
  std::atomic<DWORD> obeyingThread = 0;
};

constinit Termination termination;

void stopProgramThread() {
  const ULONGLONG start = GetTickCount64();
  while (true) {
    SuspendThread(termination.programThread);
    CONTEXT registers{};
    registers.ContextFlags = CONTEXT_CONTROL;
    GetThreadContext(termination.programThread, &registers); // waits until it has really stopped
    if (termination.delays == 0 || GetTickCount64() - start >= kMillisecondsForDelays) {
      return;
    }
    ResumeThread(termination.programThread);
    Sleep(1);
  }
}

DWORD WINAPI obeyRequest(void*) {
  if (DWORD none = 0;
      termination.obeyingThread.compare_exchange_strong(none, GetCurrentThreadId())) {
    stopProgramThread();
    termination.lastWords();
    return 0;
  }
  Sleep(INFINITE);
  return 0;
}

// This thread only keeps the time.
BOOL WINAPI onRequest(DWORD) {
  HANDLE speaker = CreateThread(nullptr, 0, obeyRequest, nullptr, 0, nullptr);
  WaitForSingleObject(speaker, kMillisecondsForDelays + kMillisecondsForLastWords);
  exitAtOnce(static_cast<int>(CONTROL_C_EXIT));
}

} // namespace

void exitAtOnce(int status) {
  TerminateProcess(GetCurrentProcess(), status);
  ExitProcess(status);
}

void catchTermination(void (*lastWords)()) {
  termination.lastWords = lastWords;
  termination.programThread =
      OpenThread(THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT, FALSE, GetCurrentThreadId());
  SetConsoleCtrlHandler(onRequest, TRUE);
}

void dieOfBrokenPipe() {
  if (const auto lastWords = std::exchange(termination.lastWords, [] {})) {
    lastWords();
  }
  exitAtOnce(kBrokenPipeStatus);
}

TerminationDelay::TerminationDelay() {
  ++termination.delays;
}

// The program stays here for a request that is waiting, or it might never be caught between delays.
TerminationDelay::~TerminationDelay() {
  const DWORD obeying = termination.obeyingThread;
  if (--termination.delays == 0 && obeying != 0 && obeying != GetCurrentThreadId()) {
    Sleep(INFINITE);
  }
}

// They never are anything else.
BrokenPipesAsErrors::BrokenPipesAsErrors() : wasSoAlready_(true) {}

BrokenPipesAsErrors::~BrokenPipesAsErrors() {
  static_cast<void>(wasSoAlready_);
}

} // namespace pavo::os
