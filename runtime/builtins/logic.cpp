// Truth and order.
#include "runtime/builtins/define.h"
#include "runtime/collections/order.h"
#include "runtime/value/name.h"

namespace pavo::builtins {
namespace {

constexpr auto kLess = [](Value x, Value y) { return compare(x, y) < 0; };

} // namespace

PAVO_DEFINE(Not, [](Value x) { return !x.isTruthy(); });
PAVO_DEFINE(Truthy, [](Value x) { return x.isTruthy(); });
PAVO_DEFINE(BoolNot, [](bool b) { return !b; });
PAVO_DEFINE(BoolAnd, [](bool a, bool b) { return a && b; });
PAVO_DEFINE(BoolOr, [](bool a, bool b) { return a || b; });
PAVO_DEFINE(BoolIf, [](bool a, bool b) { return !a || b; });
PAVO_DEFINE(BoolIff, [](bool a, bool b) { return a == b; });
PAVO_DEFINE(BoolXor, [](bool a, bool b) { return a != b; });

PAVO_DEFINE(Equal, equal);
PAVO_DEFINE(NotEqual, [](Value x, Value y) { return !equal(x, y); });
PAVO_DEFINE(Less, kLess);
PAVO_DEFINE(LessOrEqual, [](Value x, Value y) { return compare(x, y) <= 0; });
PAVO_DEFINE(Greater, [](Value x, Value y) { return compare(x, y) > 0; });
PAVO_DEFINE(GreaterOrEqual, [](Value x, Value y) { return compare(x, y) >= 0; });
PAVO_DEFINE(Cmp, [](Value x, Value y) {
  const int order = compare(x, y);
  return order < 0 ? "<"_kw : order > 0 ? ">"_kw : "="_kw;
});
PAVO_DEFINE(Min, [](Arguments xs) { return std::ranges::min(xs, kLess); });
PAVO_DEFINE(Max, [](Arguments xs) { return std::ranges::max(xs, kLess); });

} // namespace pavo::builtins
