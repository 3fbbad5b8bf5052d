#include "../common.h"

#include <string>

int main(int, char** argv) {
  const long n = size(argv);
  std::string text = "abcdefgh";
  for (int doubling = 0; doubling < 15; ++doubling) {
    text += text;
  }
  long seed = 1;
  for (long i = 0; i < n; ++i) {
    seed = nextRandom(seed);
    const std::size_t place = seed % text.size();
    if (i % 2 == 0) {
      text.insert(place, 1, static_cast<char>('A' + i % 26));
    } else {
      text.erase(place, 1);
    }
  }
  long digest = 0;
  for (const char c : text) {
    digest = (digest * 31 + c) % 1000000007;
  }
  std::printf("%ld\n", digest);
}
