/* Calls `mix`, of C or of Pavo. Locks cost more once a process has had a second thread. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

int mix(int a, int b);
long processor_ns(void);

static void* call(void* argument) {
  const int count = atoi(argument);
  int result = mix(0, 0); /* which starts a library */
  const long start = processor_ns();
  for (int n = 0; n < count; ++n) {
    result = mix(result, n);
  }
  printf("%d %ld\n", result, processor_ns() - start);
  return NULL;
}

int main(int count, char** arguments) {
  call(arguments[1]);
  pthread_t thread;
  pthread_create(&thread, NULL, call, arguments[1]);
  pthread_join(thread, NULL);
}
