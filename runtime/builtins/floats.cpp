// Floats. A `double` that is returned is checked to be finite, and loses the sign of a zero.
#include "runtime/builtins/define.h"

#include <limits>
#include <numbers>

namespace pavo::builtins {
namespace {

constexpr double kDegreesPerRadian = 180 / std::numbers::pi;
constexpr double kRadiansPerDegree = std::numbers::pi / 180;

Int truncateToInt(double x) {
  if (x >= 0x1p63) {
    return std::numeric_limits<Int>::max();
  }
  return static_cast<Int>(std::max(x, -0x1p63));
}

Fallible fromBits(Int bits) {
  const auto x = std::bit_cast<double>(bits);
  if (std::isfinite(x)) {
    return x;
  }
  return Failure{[](Value got) { return errors::notFinite(got.asFloat()); }, Value::integer(bits)};
}

} // namespace

PAVO_DEFINE(FloatMax, [] { return std::numeric_limits<double>::max(); });
PAVO_DEFINE(FloatMin, [] { return std::numeric_limits<double>::lowest(); });

PAVO_DEFINE(FloatAdd, [](double x, double y) { return x + y; });
PAVO_DEFINE(FloatSub, [](double x, double y) { return x - y; });
PAVO_DEFINE(FloatMul, [](double x, double y) { return x * y; });
PAVO_DEFINE(FloatDiv, [](double x, double y) { return x / y; });
PAVO_DEFINE(FloatMulAdd, ::fma);
PAVO_DEFINE(FloatNeg, [](double x) { return -x; });
PAVO_DEFINE(FloatSignum, [](double x) { return x == 0 ? x : std::copysign(1.0, x); });
PAVO_DEFINE(FloatFract, [](double x) { return x - std::trunc(x); });
PAVO_DEFINE(FloatToDegrees, [](double x) { return x * kDegreesPerRadian; });
PAVO_DEFINE(FloatToRadians, [](double x) { return x * kRadiansPerDegree; });

PAVO_DEFINE(FloatAbs, ::fabs);
PAVO_DEFINE(FloatFloor, ::floor);
PAVO_DEFINE(FloatCeil, ::ceil);
PAVO_DEFINE(FloatRound, ::nearbyint);
PAVO_DEFINE(FloatTrunc, ::trunc);
PAVO_DEFINE(FloatSqrt, [](double x) { return __builtin_sqrt(x); }); // MinGW's function is off

// The C library's versions of these differ between machines, so they are musl's, which
// cmake/Math.cmake compiles under these names.
#define PAVO_DEFINE_BARE(Id, ...)                                                                  \
  extern "C" double pavo_builtin_##Id##_bare(__VA_ARGS__);                                         \
  PAVO_DEFINE(Id, pavo_builtin_##Id##_bare)

PAVO_DEFINE_BARE(FloatPow, double, double);
PAVO_DEFINE_BARE(FloatHypot, double, double);
PAVO_DEFINE_BARE(FloatAtan2, double, double);
PAVO_DEFINE_BARE(FloatExp, double);
PAVO_DEFINE_BARE(FloatExp2, double);
PAVO_DEFINE_BARE(FloatExpM1, double);
PAVO_DEFINE_BARE(FloatLn, double);
PAVO_DEFINE_BARE(FloatLog2, double);
PAVO_DEFINE_BARE(FloatLog10, double);
PAVO_DEFINE_BARE(FloatLn1p, double);
PAVO_DEFINE_BARE(FloatSin, double);
PAVO_DEFINE_BARE(FloatCos, double);
PAVO_DEFINE_BARE(FloatTan, double);
PAVO_DEFINE_BARE(FloatAsin, double);
PAVO_DEFINE_BARE(FloatAcos, double);
PAVO_DEFINE_BARE(FloatAtan, double);
PAVO_DEFINE_BARE(FloatSinh, double);
PAVO_DEFINE_BARE(FloatCosh, double);
PAVO_DEFINE_BARE(FloatTanh, double);
PAVO_DEFINE_BARE(FloatAsinh, double);
PAVO_DEFINE_BARE(FloatAcosh, double);
PAVO_DEFINE_BARE(FloatAtanh, double);

#undef PAVO_DEFINE_BARE

PAVO_DEFINE(FloatNormal, [](double x) { return std::isnormal(x); });
PAVO_DEFINE(FloatIntegral, [](double x) { return x == std::trunc(x); });
PAVO_DEFINE(FloatToInt, truncateToInt);
PAVO_DEFINE(IntToFloat, [](Int n) { return static_cast<double>(n); });
PAVO_DEFINE(FloatToBits, [](double x) { return std::bit_cast<Int>(x); });
PAVO_DEFINE(BitsToFloat, fromBits);
PAVO_DEFINE(CanBitsToFloat, [](Int bits) { return !fromBits(bits).failed(); });

} // namespace pavo::builtins
