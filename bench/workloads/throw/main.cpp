#include "../common.h"

namespace {

struct Unlucky {
  long seed;
};

long descend(long depth, long seed) {
  if (depth > 0) {
    return (depth + descend(depth - 1, nextRandom(seed))) % 1000;
  }
  if (seed % 16 == 0) {
    throw Unlucky{seed};
  }
  return seed;
}

} // namespace

int main(int, char** argv) {
  const long n = size(argv);
  long total = 0;
  for (long i = 1; i <= n; ++i) {
    try {
      total += descend(8, i);
    } catch (const Unlucky& unlucky) {
      total += unlucky.seed % 7;
    }
  }
  std::printf("%ld\n", total);
}
