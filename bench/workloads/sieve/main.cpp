#include "../common.h"

#include <vector>

static long countPrimes(long n) {
  std::vector<char> isPrime(n, 1);
  long count = 0;
  for (long i = 2; i < n; ++i) {
    if (isPrime[i] != 0) {
      ++count;
      for (long j = i * i; j < n; j += i) {
        isPrime[j] = 0;
      }
    }
  }
  return count;
}

int main(int, char** argv) {
  long total = 0;
  for (long round = 0; round < 20; ++round) {
    total += countPrimes(size(argv) + round);
  }
  std::printf("%ld\n", total);
}
