// Ints, and the operators that also take floats. Wrapping is done in unsigned words, and a divisor
// of -1 is kept from the hardware, where dividing the least int by it may trap.
#include "runtime/builtins/define.h"

#include <functional>
#include <limits>

namespace pavo::builtins {
namespace {

constexpr Int kMax = std::numeric_limits<Int>::max();
constexpr Int kMin = std::numeric_limits<Int>::min();
constexpr Failure kOverflow{[](Value) { return errors::wrapInt(); }};
constexpr Failure kZero{[](Value) { return errors::zero(); }};

Fallible add(Int n, Int m) {
  return __builtin_add_overflow(n, m, &n) ? Fallible(kOverflow) : n;
}

Fallible subtract(Int n, Int m) {
  return __builtin_sub_overflow(n, m, &n) ? Fallible(kOverflow) : n;
}

Fallible multiply(Int n, Int m) {
  return __builtin_mul_overflow(n, m, &n) ? Fallible(kOverflow) : n;
}

struct Power {
  Int wrapped = 1;
  bool overflowed = false;
};

// By squaring. The base is squared only if it is needed again, so each overflow is a real one.
Power power(Int base, Int exponent) {
  Power result;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) {
      result.overflowed |= __builtin_mul_overflow(result.wrapped, base, &result.wrapped);
    }
    if (exponent > 1) {
      result.overflowed |= __builtin_mul_overflow(base, base, &base);
    }
  }
  return result;
}

Fallible checkedPower(Int n, Int m) {
  const Power result = power(n, m);
  return result.overflowed ? Fallible(kOverflow) : result.wrapped;
}

Int truncatedQuotient(Int n, Int m) {
  return m == -1 ? static_cast<Int>(-static_cast<Word>(n)) : n / m;
}

Int truncatedRemainder(Int n, Int m) {
  return m == -1 ? 0 : n % m;
}

Int euclideanQuotient(Int n, Int m) {
  const Int quotient = truncatedQuotient(n, m);
  return truncatedRemainder(n, m) >= 0 ? quotient : quotient + (m > 0 ? -1 : 1);
}

Int euclideanRemainder(Int n, Int m) {
  const Int remainder = truncatedRemainder(n, m);
  return remainder >= 0 ? remainder : m > 0 ? remainder + m : remainder - m;
}

template <Int (*Divide)(Int, Int)>
Fallible wrapping(Int n, Int m) {
  return m == 0 ? Fallible(kZero) : Divide(n, m);
}

template <Int (*Divide)(Int, Int)>
Fallible checked(Int n, Int m) {
  return n == kMin && m == -1 ? kOverflow : wrapping<Divide>(n, m);
}

Value saturate(Fallible exact, bool isNegative) {
  return exact.valueOr(Value::integer(isNegative ? kMin : kMax));
}

// There is at least one number, and all are of one kind.
template <Fallible (*OnInts)(Int, Int), class OnFloats>
Value fold(Arguments numbers) {
  Value result = numbers.front();
  for (const Value next : numbers.subspan(1)) {
    result = next.is(Kind::Int) ? OnInts(result.asInt(), next.asInt()).valueOrError()
                                : toValue(OnFloats{}(result.asFloat(), next.asFloat()));
    if (result.isThrown()) {
      break;
    }
  }
  return result;
}

Fallible negate(Value x) {
  return x.is(Kind::Int) ? subtract(0, x.asInt()) : -x.asFloat();
}

} // namespace

PAVO_DEFINE(Add, [](Arguments xs) { return xs.empty() ? toValue(0) : fold<add, std::plus<>>(xs); });
PAVO_DEFINE(Subtract, [](Arguments xs) {
  return xs.size() == 1 ? negate(xs[0]) : fold<subtract, std::minus<>>(xs);
});
PAVO_DEFINE(Multiply, [](Arguments xs) {
  return xs.empty() ? toValue(1) : fold<multiply, std::multiplies<>>(xs);
});
PAVO_DEFINE(Divide, fold<checked<euclideanQuotient>, std::divides<>>);
PAVO_DEFINE(Modulo, checked<euclideanRemainder>);

PAVO_DEFINE(IntMax, [] { return kMax; });
PAVO_DEFINE(IntMin, [] { return kMin; });
PAVO_DEFINE(IntSignum, [](Int n) { return (n > 0) - (n < 0); });

PAVO_DEFINE(IntAdd, add);
PAVO_DEFINE(IntSub, subtract);
PAVO_DEFINE(IntMul, multiply);
PAVO_DEFINE(IntPow, checkedPower);
PAVO_DEFINE(IntDiv, checked<euclideanQuotient>);
PAVO_DEFINE(IntMod, checked<euclideanRemainder>);
PAVO_DEFINE(IntDivTrunc, checked<truncatedQuotient>);
PAVO_DEFINE(IntModTrunc, checked<truncatedRemainder>);
PAVO_DEFINE(IntNeg, [](Int n) { return subtract(0, n); });
PAVO_DEFINE(IntAbs, [](Int n) { return n < 0 ? subtract(0, n) : n; });

PAVO_DEFINE(IntAddSat, [](Int n, Int m) { return saturate(add(n, m), n < 0); });
PAVO_DEFINE(IntSubSat, [](Int n, Int m) { return saturate(subtract(n, m), n < 0); });
PAVO_DEFINE(IntMulSat, [](Int n, Int m) { return saturate(multiply(n, m), (n < 0) != (m < 0)); });
PAVO_DEFINE(IntPowSat,
            [](Int n, Int m) { return saturate(checkedPower(n, m), n < 0 && m % 2 == 1); });
PAVO_DEFINE(IntDivSat, [](Int n, Int m) {
  return n == kMin && m == -1 ? kMax : wrapping<euclideanQuotient>(n, m);
});

PAVO_DEFINE(IntAddWrap, [](Word n, Word m) { return n + m; });
PAVO_DEFINE(IntSubWrap, [](Word n, Word m) { return n - m; });
PAVO_DEFINE(IntMulWrap, [](Word n, Word m) { return n * m; });
PAVO_DEFINE(IntPowWrap, [](Int n, Int m) { return power(n, m).wrapped; });
PAVO_DEFINE(IntDivWrap, wrapping<euclideanQuotient>);
PAVO_DEFINE(IntModWrap, wrapping<euclideanRemainder>);
PAVO_DEFINE(IntDivTruncWrap, wrapping<truncatedQuotient>);
PAVO_DEFINE(IntModTruncWrap, wrapping<truncatedRemainder>);
PAVO_DEFINE(IntNegWrap, [](Word n) { return -n; });
PAVO_DEFINE(IntAbsWrap, [](Int n) { return n < 0 && n != kMin ? -n : n; });

} // namespace pavo::builtins
