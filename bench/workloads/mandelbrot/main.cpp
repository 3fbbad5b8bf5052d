#include "../common.h"

static long steps(double cr, double ci) {
  double r = 0;
  double m = 0;
  long i = 0;
  for (; i < 200 && r * r + m * m <= 4; ++i) {
    const double next = r * r - m * m + cr;
    m = 2 * r * m + ci;
    r = next;
  }
  return i;
}

int main(int, char** argv) {
  const long n = size(argv);
  const double scale = 2 / static_cast<double>(n);
  long total = 0;
  for (long y = 0; y < n; ++y) {
    for (long x = 0; x < n; ++x) {
      total += steps(static_cast<double>(x) * scale - 1.5, static_cast<double>(y) * scale - 1);
    }
  }
  std::printf("%ld\n", total);
}
