// Signals are handled and never ignored, as a child would inherit the ignoring.
#include "runtime/os/termination.h"

#include <atomic>
#include <csignal>
#include <ctime>
#include <initializer_list>
#include <unistd.h>

namespace pavo::os {
namespace {

// A reader that has stalled must not keep the process alive.
constexpr unsigned kSecondsForLastWords = 2;

struct Termination {
  void (*lastWords)() = nullptr;
  std::atomic<int> signal = 0; // the first request; `timeout` sends each twice
  std::atomic<int> delays = 0;
  std::atomic<bool> isObeying = false;
};

constinit Termination termination;

sigset_t setOf(int signal) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, signal);
  return signals;
}

// Also unblocks the signal, which the parent or a running handler may have blocked.
void setHandler(int signal, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_ONSTACK;
  sigaction(signal, &action, nullptr);
  const sigset_t signals = setOf(signal);
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
}

void handleIfDefault(int signal, void (*handler)(int)) {
  struct sigaction action{};
  if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_DFL) {
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART | SA_ONSTACK;
    sigaction(signal, &action, nullptr);
  }
}

[[noreturn]] void dieOfRequest() {
  const int signal = termination.signal;
  setHandler(signal, SIG_DFL);
  raise(signal);
  exitAtOnce(128 + signal); // the first process of a container outlives its own signals
}

[[noreturn]] void obeyRequest() {
  termination.isObeying = true;
  ++termination.delays; // so that no delay within the last words ends in them again
  if (termination.lastWords != nullptr) {
    termination.lastWords();
  }
  dieOfRequest();
}

// If the time went on a delay, the last words still get a second.
void onDeadline(int) {
  if (termination.isObeying) {
    dieOfRequest();
  }
  setHandler(SIGALRM, onDeadline);
  alarm(1);
  obeyRequest();
}

// Whether it is the first.
bool noteRequest(int signal) {
  if (int none = 0; !termination.signal.compare_exchange_strong(none, signal)) {
    return false;
  }
  setHandler(SIGALRM, onDeadline);
  alarm(kSecondsForLastWords);
  return true;
}

void onRequest(int signal) {
  if (noteRequest(signal) && termination.delays == 0) {
    obeyRequest();
  }
}

} // namespace

void exitAtOnce(int status) {
  _exit(status);
}

void catchTermination(void (*lastWords)()) {
  termination.lastWords = lastWords;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    handleIfDefault(signal, onRequest);
  }
  handleIfDefault(SIGXFSZ, [](int) {});
}

void dieOfBrokenPipe() {
  noteRequest(SIGPIPE);
  obeyRequest();
}

TerminationDelay::TerminationDelay() {
  ++termination.delays;
}

TerminationDelay::~TerminationDelay() {
  if (--termination.delays == 0 && termination.signal != 0) {
    obeyRequest();
  }
}

// The signal is blocked, and then taken unhandled. That leaves a host program's handler alone.
BrokenPipesAsErrors::BrokenPipesAsErrors() {
  const sigset_t signals = setOf(SIGPIPE);
  sigset_t before;
  sigprocmask(SIG_BLOCK, &signals, &before);
  wasSoAlready_ = sigismember(&before, SIGPIPE) == 1;
}

BrokenPipesAsErrors::~BrokenPipesAsErrors() {
  if (!wasSoAlready_) {
    const sigset_t signals = setOf(SIGPIPE);
    const timespec noWait{};
    sigtimedwait(&signals, nullptr, &noWait);
    sigprocmask(SIG_UNBLOCK, &signals, nullptr);
  }
}

} // namespace pavo::os
