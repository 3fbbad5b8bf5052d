/* The program around the libraries of library.test. Its argument says what to try. */
#include "other.h"
#include "words.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { kThreads = 4, kRounds = 2000 };

static const char* shown(const char* text) {
  return text != NULL ? text : "(null)";
}

static void report(int result) {
  printf("%d %s\n", result, shown(pavo_error()));
}

static int add_three(int n) {
  return add(n, 3);
}

static void try_calls(void) {
  puts("before");
  report(add(3, 255));
  puts(shout("hé"));
  const char* nothing = shout("");
  printf("%s %s\n", shown(nothing), pavo_error());
  report(shout("\xff") != NULL);
  printf("again ");
  report(relay(add_three, 0));
  report(one());
  report(one());
}

/* Each thread has its own result and its own error. */
static void* work(void* mistakes) {
  for (int round = 0; round < kRounds; ++round) {
    char name[64], expected[64];
    sprintf(name, "%p %d", mistakes, round);
    sprintf(expected, "%p %d!", mistakes, round);
    const char* result = shout(round % 10 == 0 ? "" : name);
    sched_yield();
    *(int*)mistakes += round % 10 == 0 ? result != NULL || pavo_error() == NULL
                                       : strcmp(result, expected) != 0 || pavo_error() != NULL;
    *(int*)mistakes += next_ticket() == 0 || relay(add_three, round) != round + 12;
  }
  return NULL;
}

static void try_threads(void) {
  pthread_t threads[kThreads];
  int mistakes[kThreads] = {0};
  int wrong = 0;
  for (int index = 0; index < kThreads; ++index) {
    pthread_create(&threads[index], NULL, work, &mistakes[index]);
  }
  for (int index = 0; index < kThreads; ++index) {
    pthread_join(threads[index], NULL);
    wrong += mistakes[index];
  }
  printf("%d calls, %d wrong\n", next_ticket() - 1, wrong);
}

static volatile sig_atomic_t signals;
static sigjmp_buf after_fault;

static void count_signal(int number) {
  ++signals;
}

static void leave_fault(int number) {
  siglongjmp(after_fault, 1);
}

static int raise_signal(int n) {
  return raise(n == 0 ? SIGINT : SIGTERM) + n + 1;
}

static void try_signals(void) {
  signal(SIGINT, count_signal);
  signal(SIGTERM, count_signal);
  signal(SIGSEGV, leave_fault);
  relay(raise_signal, 0);
  if (sigsetjmp(after_fault, 1) == 0) {
    int* volatile nowhere = NULL;
    *nowhere = 0;
  }
  printf("%d signals, %d fault\n", signals, (int)add(0, 1));
}

static void* overflow(void* unused) {
  recurse(0);
  return NULL;
}

int main(int count, char** arguments) {
  const char* what = arguments[1];
  if (strcmp(what, "calls") == 0) {
    try_calls();
  } else if (strcmp(what, "threads") == 0) {
    try_threads();
  } else if (strcmp(what, "signals") == 0) {
    try_signals();
  } else if (strcmp(what, "exit") == 0) {
    leave(5);
  } else if (strcmp(what, "overflow") == 0) {
    pthread_t thread;
    pthread_create(&thread, NULL, overflow, NULL);
    pthread_join(thread, NULL);
  } else {
    add(0, 0);
    getppid();
    for (int n = 0; n < 1000; ++n) {
      add(n, 1);
    }
    getppid();
  }
  return 0;
}
