#include "../common.h"

#include <string>
#include <unordered_map>

int main(int, char** argv) {
  std::unordered_map<std::string, long> counts;
  long seed = 1;
  for (long left = size(argv); left > 0; --left) {
    seed = nextRandom(seed);
    ++counts["w" + std::to_string(seed % (1 + seed / 65536 % 20000))];
  }
  long digest = 0;
  for (const auto& [word, count] : counts) {
    digest += count * count * static_cast<long>(word.size());
  }
  std::printf("%zu %ld\n", counts.size(), digest);
}
