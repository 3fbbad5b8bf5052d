#include "../common.h"

static long fib(long n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

int main(int, char** argv) {
  std::printf("%ld\n", fib(size(argv)));
}
