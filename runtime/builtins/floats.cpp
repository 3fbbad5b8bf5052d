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
PAVO_DEFINE(FloatSqrt, ::sqrt);
PAVO_DEFINE(FloatPow, ::pow);
PAVO_DEFINE(FloatHypot, ::hypot);
PAVO_DEFINE(FloatExp, ::exp);
PAVO_DEFINE(FloatExp2, ::exp2);
PAVO_DEFINE(FloatExpM1, ::expm1);
PAVO_DEFINE(FloatLn, ::log);
PAVO_DEFINE(FloatLog2, ::log2);
PAVO_DEFINE(FloatLog10, ::log10);
PAVO_DEFINE(FloatLn1p, ::log1p);
PAVO_DEFINE(FloatSin, ::sin);
PAVO_DEFINE(FloatCos, ::cos);
PAVO_DEFINE(FloatTan, ::tan);
PAVO_DEFINE(FloatAsin, ::asin);
PAVO_DEFINE(FloatAcos, ::acos);
PAVO_DEFINE(FloatAtan, ::atan);
PAVO_DEFINE(FloatAtan2, ::atan2);
PAVO_DEFINE(FloatSinh, ::sinh);
PAVO_DEFINE(FloatCosh, ::cosh);
PAVO_DEFINE(FloatTanh, ::tanh);
PAVO_DEFINE(FloatAsinh, ::asinh);
PAVO_DEFINE(FloatAcosh, ::acosh);
PAVO_DEFINE(FloatAtanh, ::atanh);

PAVO_DEFINE(FloatNormal, [](double x) { return std::isnormal(x); });
PAVO_DEFINE(FloatIntegral, [](double x) { return x == std::trunc(x); });
PAVO_DEFINE(FloatToInt, truncateToInt);
PAVO_DEFINE(IntToFloat, [](Int n) { return static_cast<double>(n); });
PAVO_DEFINE(FloatToBits, [](double x) { return std::bit_cast<Int>(x); });
PAVO_DEFINE(BitsToFloat, fromBits);
PAVO_DEFINE(CanBitsToFloat, [](Int bits) { return !fromBits(bits).failed(); });

} // namespace pavo::builtins
