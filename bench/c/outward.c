/* The twin of outward.pavo. */
#include <stdio.h>
#include <stdlib.h>

int mix(int a, int b);
long processor_ns(void);

static int compare(const void* a, const void* b) {
  return *(const int*)a - *(const int*)b;
}

static void call(int count) {
  const long start = processor_ns();
  int result = 0;
  for (int n = 0; n < count; ++n) {
    result = mix(result, n);
  }
  printf("%d %ld\n", result, processor_ns() - start);
}

static void sort(int count) {
  int* numbers = calloc(count, sizeof(int));
  long state = 1;
  for (int index = 0; index < count; ++index) {
    numbers[index] = state = state * 48271 % 2147483647;
  }
  const long start = processor_ns();
  qsort(numbers, count, sizeof(int), compare);
  printf("%d %ld\n", numbers[count / 2], processor_ns() - start);
  free(numbers);
}

int main(int count, char** arguments) {
  call(atoi(arguments[1]));
  sort(atoi(arguments[2]));
}
