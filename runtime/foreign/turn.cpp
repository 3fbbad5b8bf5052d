#include "runtime/foreign/turn.h"

#include "runtime/abi/throw_trail.h"
#include "runtime/foreign/shared_stdout.h"
#include "runtime/os/lock.h"
#include "runtime/process/program.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"
#include "runtime/system/start.h"

#include <csetjmp>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace pavo::foreign {
namespace {

// It has no destructor, since an exit handler may call in after those of its thread have run.
struct Thread {
  bool isKnown = false;
  bool isCalling = false;
  char* texts[2] = {};
};

constinit thread_local Thread thisThread;
constinit const char* toplevelFailure = nullptr;

char* duplicate(const char* text) {
  char* copy = strdup(text);
  if (copy == nullptr) {
    outOfMemory();
  }
  return copy;
}

void meetThread() {
  struct Farewell {
    ~Farewell() {
      for (char*& text : thisThread.texts) {
        std::free(std::exchange(text, nullptr));
      }
    }
  };
  static thread_local const Farewell farewell;
  os::giveThreadSignalStack();
  thisThread.isKnown = true;
}

// The toplevel reports a throw on the spot, as that ends a program. Here its frames are dropped.
void runToplevel() {
  static std::jmp_buf escape;
  pavo_share_stdout();
  adoptImage(pavo_library_image);
  if (setjmp(escape) == 0) {
    setUncaughtHandler([](Value thrown) {
      toplevelFailure = duplicate(describeThrow(thrown).c_str());
      std::longjmp(escape, 1);
    });
    pavo_library_image.run();
  }
  setUncaughtHandler(nullptr);
}

void startLibrary() {
  if (&pavo_library_image == nullptr) {
    fatal("C has called an exported function before the program started");
  }
  startRuntimeAsGuest(pavo_library_image.stackMegabytes, runToplevel);
}

} // namespace

bool hasTurn() {
  const auto here = reinterpret_cast<Word>(__builtin_frame_address(0));
  const os::Stack stack = runtimeStack();
  return here >= reinterpret_cast<Word>(stack.low) && here < reinterpret_cast<Word>(stack.high);
}

Word takeTurn(Word (*body)(const void*), const void* context) {
  // Either would wait for ever.
  if (thisThread.isCalling || isProgramRunning()) {
    fatal("C has called a running Pavo program from another thread or stack");
  }
  if (!thisThread.isKnown) [[unlikely]] {
    meetThread();
  }
  thisThread.isCalling = true;
  const os::RuntimeLock lock;
  if (runtimeStack().high == nullptr) [[unlikely]] {
    startLibrary();
  }
  const Word result = os::pavo_call_on_stack(context, body, runtimeStack().high);
  flushIfPavoHasPrinted();
  io::streamHooks.flush();
  thisThread.isCalling = false;
  return result;
}

std::string describeThrow(Value thrown) {
  CallList calls;
  listTrailOfThrow(calls);
  std::string report = describeUncaught(thrown, calls);
  report.pop_back();
  return report;
}

const char* failureOfToplevel() {
  return toplevelFailure;
}

const char* keepForThread(ThreadText purpose, const char* text) {
  char*& kept = thisThread.texts[static_cast<int>(purpose)];
  std::free(std::exchange(kept, duplicate(text)));
  return kept;
}

} // namespace pavo::foreign
