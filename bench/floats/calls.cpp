// As calls.pavo, with the C library's functions.
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

static std::uint64_t calls;

template <class Call>
static void measure(const char* name, double least, double most, Call call) {
  const auto start = std::chrono::steady_clock::now();
  double sum = 0;
  for (std::uint64_t index = 0; index != calls; ++index) {
    const auto share = static_cast<std::int64_t>(index * index * 6364136223846793005 >> 11);
    sum += call(least + share * ((most - least) / 0x1p53));
  }
  const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - start;
  std::printf("%s:%.4f %lld\n", name, sum / calls, static_cast<long long>(time.count()));
}

int main(int, char** argv) {
  calls = std::atoll(argv[1]);
  measure("float-exp", -10.0, 10.0, [](double x) { return std::exp(x); });
  measure("float-exp2", -10.0, 10.0, [](double x) { return std::exp2(x); });
  measure("float-exp-m1", -2.0, 2.0, [](double x) { return std::expm1(x); });
  measure("float-ln", 0.01, 100.0, [](double x) { return std::log(x); });
  measure("float-log2", 0.01, 100.0, [](double x) { return std::log2(x); });
  measure("float-log10", 0.01, 100.0, [](double x) { return std::log10(x); });
  measure("float-ln-1p", -0.5, 10.0, [](double x) { return std::log1p(x); });
  measure("float-sin", -7.0, 13.0, [](double x) { return std::sin(x); });
  measure("float-cos", -7.0, 13.0, [](double x) { return std::cos(x); });
  measure("float-tan", -1.0, 1.5, [](double x) { return std::tan(x); });
  measure("float-asin", -0.9, 1.0, [](double x) { return std::asin(x); });
  measure("float-acos", -1.0, 1.0, [](double x) { return std::acos(x); });
  measure("float-atan", -3.0, 5.0, [](double x) { return std::atan(x); });
  measure("float-sinh", -3.0, 5.0, [](double x) { return std::sinh(x); });
  measure("float-cosh", -3.0, 5.0, [](double x) { return std::cosh(x); });
  measure("float-tanh", -3.0, 5.0, [](double x) { return std::tanh(x); });
  measure("float-asinh", -3.0, 10.0, [](double x) { return std::asinh(x); });
  measure("float-acosh", 1.0, 10.0, [](double x) { return std::acosh(x); });
  measure("float-atanh", -0.8, 0.9, [](double x) { return std::atanh(x); });
  measure("float-pow", 0.01, 10.0, [](double x) { return std::pow(x, 1.7); });
  measure("float-hypot", -10.0, 10.0, [](double x) { return std::hypot(x, 1.7); });
  measure("float-atan2", -10.0, 10.0, [](double x) { return std::atan2(1.7, x); });
}
