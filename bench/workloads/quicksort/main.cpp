#include "../common.h"

#include <utility>
#include <vector>

static long partition(std::vector<long>& a, long low, long high) {
  const long pivot = a[high];
  long edge = low;
  for (long i = low; i < high; ++i) {
    if (a[i] < pivot) {
      std::swap(a[edge++], a[i]);
    }
  }
  std::swap(a[edge], a[high]);
  return edge;
}

static void sort(std::vector<long>& a, long low, long high) {
  if (low < high) {
    const long middle = partition(a, low, high);
    sort(a, low, middle - 1);
    sort(a, middle + 1, high);
  }
}

int main(int, char** argv) {
  std::vector<long> numbers(size(argv));
  long seed = 1;
  for (long& x : numbers) {
    x = std::exchange(seed, nextRandom(seed));
  }
  sort(numbers, 0, size(argv) - 1);
  long digest = 0;
  for (const long x : numbers) {
    digest = (digest * 31 + x) % 1000000007;
  }
  std::printf("%ld\n", digest);
}
