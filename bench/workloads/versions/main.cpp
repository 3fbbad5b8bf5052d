#include "../common.h"

#include <vector>

int main(int, char** argv) {
  constexpr long kLength = 2000;
  const long n = size(argv);
  std::vector<std::vector<long>> versions(1000, std::vector<long>(kLength));
  long seed = 1;
  long total = 0;
  for (long i = 0; i < n; ++i) {
    seed = nextRandom(seed);
    const std::vector<long>& parent = versions[seed % 1000];
    total += parent[i % kLength];
    versions[i % 1000] = parent;
    versions[i % 1000][seed / 1000 % kLength] = i;
  }
  std::printf("%ld\n", total);
}
