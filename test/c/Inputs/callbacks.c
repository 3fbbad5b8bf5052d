/* Functions that call back, for callbacks.pavo. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef int Function(int);

static int latest_sum;

int sum_up_to(Function* f, int count) {
  int sum = 0;
  for (int n = 1; n <= count; ++n) {
    sum += f == NULL ? -1 : f(n);
  }
  return latest_sum = sum;
}

int sum_that_c_saw(void) {
  return latest_sum;
}

int call_both(Function* first, Function* second) {
  const int tens = first(1);
  return latest_sum = 10 * tens + second(2);
}

static int square(int n) {
  return n * n;
}

Function* squarer(void) {
  return square;
}

static Function* handler;

void set_handler(Function* f) {
  handler = f;
}

int fire(int n) {
  return handler(n);
}

Function* handler_in_use(void) {
  return handler;
}

int set_handler_and_call(Function* f, int n) {
  set_handler(f);
  return fire(n);
}

/* Both strings must still be there after the second call. */
bool gives_same_text(const char* (*f)(const char*)) {
  const char* first = f("α");
  const char* second = f(NULL);
  return strcmp(first, second) == 0;
}

/* Reads its arguments after the callback, through addresses that no collector can see meanwhile. */
int sum_afterwards(const unsigned char* bytes, const char* text, const unsigned char* block,
                   size_t size, void (*f)(void)) {
  volatile uintptr_t hidden[] = {~(uintptr_t)bytes, ~(uintptr_t)text, ~(uintptr_t)block};
  f();
  int sum = 0;
  for (size_t index = 0; index < 3 * size; ++index) {
    sum += ((const unsigned char*)~hidden[index / size])[index % size];
  }
  return sum;
}
