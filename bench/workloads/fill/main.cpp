#include "../common.h"

#include <numeric>
#include <vector>

int main(int, char** argv) {
  const long n = size(argv);
  std::vector<long> numbers(n);
  for (long i = 0; i < n; ++i) {
    numbers[i] = i * 3;
  }
  std::printf("%ld\n", std::reduce(numbers.begin(), numbers.end()));
}
