#include "../common.h"

#include <map>

int main(int, char** argv) {
  const long n = size(argv);
  std::map<long, long> table;
  long seed = 1;
  for (long i = 0; i < n; ++i) {
    seed = nextRandom(seed);
    const long key = seed % n;
    if (i % 4 == 3) {
      table.erase(key);
    } else {
      const auto half = table.find(key / 2);
      table.insert_or_assign(key, i + (half != table.end() ? half->second : 0));
    }
  }
  long digest = 0;
  for (const auto& [key, value] : table) {
    digest = (digest * 31 + key + value) % 1000000007;
  }
  std::printf("%ld\n", digest);
}
