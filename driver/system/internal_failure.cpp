#include "driver/system/internal_failure.h"

#include "driver/system/output.h"
#include "runtime/system/ending.h"

#include <llvm/Support/ErrorHandling.h>

#include <csignal>
#include <cstring>

namespace pavo::driver {
namespace {

// Allocates nothing, since it runs in signal handlers.
[[noreturn]] void askForReport(const char* cause) {
  writeStderr("pavoc: internal error: ");
  writeStderr(cause);
  fatal("\nThis is a bug in pavoc " PAVO_VERSION
        "; please report it, with the command line and the program.");
}

} // namespace

void catchInternalFailures() {
  llvm::install_fatal_error_handler([](void*, const char* cause, bool) { askForReport(cause); });
  llvm::install_bad_alloc_error_handler([](void*, const char*, bool) { outOfMemory(); });

  struct sigaction action{};
  action.sa_handler = [](int signal) { askForReport(sigdescr_np(signal)); };
  action.sa_flags = SA_ONSTACK | SA_RESETHAND;
  for (const int signal : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP}) {
    sigaction(signal, &action, nullptr);
  }
}

} // namespace pavo::driver
