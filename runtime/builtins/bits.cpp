// Ints as 64 bits, and the byte order of the target.
#include "runtime/builtins/define.h"
#include "runtime/value/name.h"

namespace pavo::builtins {
namespace {

Word reverseBytes(Word n) {
  return __builtin_bswap64(n);
}

// Swaps each run of `width` bits in `lowRuns` with the run above it.
Word swapRuns(Word n, Word lowRuns, int width) {
  return (n & lowRuns) << width | (n >> width & lowRuns);
}

Word reverseBits(Word n) {
  n = swapRuns(n, 0x5555555555555555, 1);
  n = swapRuns(n, 0x3333333333333333, 2);
  return reverseBytes(swapRuns(n, 0x0f0f0f0f0f0f0f0f, 4));
}

template <std::endian Order>
Word reorder(Word n) {
  return Order == std::endian::native ? n : reverseBytes(n);
}

} // namespace

PAVO_DEFINE(IntBitAnd, [](Word n, Word m) { return n & m; });
PAVO_DEFINE(IntBitOr, [](Word n, Word m) { return n | m; });
PAVO_DEFINE(IntBitXor, [](Word n, Word m) { return n ^ m; });
PAVO_DEFINE(IntBitNot, [](Word n) { return ~n; });

PAVO_DEFINE(IntShl, [](Word n, Int by) { return by < 64 ? n << by : 0; });
PAVO_DEFINE(IntShr, [](Word n, Int by) { return by < 64 ? n >> by : 0; });
PAVO_DEFINE(IntShrArith, [](Int n, Int by) { return n >> std::min<Int>(by, 63); });
PAVO_DEFINE(IntRotateLeft, [](Word n, Int by) { return std::rotl(n, static_cast<int>(by % 64)); });
PAVO_DEFINE(IntRotateRight, [](Word n, Int by) { return std::rotr(n, static_cast<int>(by % 64)); });

PAVO_DEFINE(IntCountOnes, [](Word n) { return std::popcount(n); });
PAVO_DEFINE(IntCountZeros, [](Word n) { return std::popcount(~n); });
PAVO_DEFINE(IntLeadingOnes, [](Word n) { return std::countl_one(n); });
PAVO_DEFINE(IntLeadingZeros, [](Word n) { return std::countl_zero(n); });
PAVO_DEFINE(IntTrailingOnes, [](Word n) { return std::countr_one(n); });
PAVO_DEFINE(IntTrailingZeros, [](Word n) { return std::countr_zero(n); });
PAVO_DEFINE(IntReverseBytes, reverseBytes);
PAVO_DEFINE(IntReverseBits, reverseBits);

PAVO_DEFINE(Endianess, [] { return std::endian::native == std::endian::big ? "be"_kw : "le"_kw; });
PAVO_DEFINE(IntFromBe, reorder<std::endian::big>);
PAVO_DEFINE(IntFromLe, reorder<std::endian::little>);
PAVO_DEFINE(IntToBe, reorder<std::endian::big>);
PAVO_DEFINE(IntToLe, reorder<std::endian::little>);

} // namespace pavo::builtins
