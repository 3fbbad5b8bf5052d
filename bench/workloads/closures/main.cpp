#include "../common.h"

#include <functional>

using Code = std::function<long(long)>;

static Code compile(long depth, long k) {
  if (depth == 0) {
    return k % 3 == 0 ? Code([k](long) { return k + 1; }) : Code([](long x) { return x; });
  }
  const Code f = compile(depth - 1, 2 * k + 1);
  const Code g = compile(depth - 1, k + 2);
  switch (k % 3) {
  case 0:
    return [f, g](long x) { return f(x) + g(x); };
  case 1:
    return [f, g](long x) { return f(x) * g(x) % 10007; };
  default:
    return [f, g](long x) { return f(x) < 5000 ? g(x) : x; };
  }
}

int main(int, char** argv) {
  const Code run = compile(6, 0);
  const long n = size(argv);
  long total = 0;
  for (long i = 0; i < n; ++i) {
    total += run(i % 10007);
  }
  std::printf("%ld\n", total);
}
