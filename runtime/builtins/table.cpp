// builtins.def as data. It refers to every builtin, so only the compiler and programs that use
// `eval` link it.
#include "runtime/builtins/define.h"

#include <numeric>

namespace pavo {
namespace builtins {

// Weak, so that the runtime does not depend on the frontend, where they are defined.
[[gnu::weak]] NativeFunction pavo_builtin_Eval;
[[gnu::weak]] NativeFunction pavo_builtin_Expand;

} // namespace builtins

namespace {

using enum Builtin::Trait;
using builtins::kSignature;

constexpr Builtin kBuiltins[] = {
#define PAVO_BUILTIN(Id, name, signature, result, facts, group, doc)                               \
  {Facts{} | facts,                                                                                \
   BuiltinId::Id,                                                                                  \
   name,                                                                                           \
   {kSignature<BuiltinId::Id>.parameters.data(), kSignature<BuiltinId::Id>.size},                  \
   kSignature<BuiltinId::Id>.fewest,                                                               \
   kSignature<BuiltinId::Id>.most,                                                                 \
   builtins::parseType(result),                                                                    \
   group,                                                                                          \
   doc,                                                                                            \
   "pavo_builtin_" #Id,                                                                            \
   builtins::pavo_builtin_##Id},
#include "runtime/builtins/builtins.def"
};

constexpr std::size_t kCount = std::size(kBuiltins);
static_assert(kCount <= kFirstSerial);

// For each builtin, how many have a name that sorts before its own.
constexpr auto kRanks = [] {
  std::array<std::uint16_t, kCount> byName{};
  std::iota(byName.begin(), byName.end(), 0);
  std::ranges::sort(byName, {}, [](std::size_t index) { return kBuiltins[index].name; });
  std::array<std::uint16_t, kCount> ranks{};
  for (std::uint16_t rank = 0; rank < kCount; ++rank) {
    ranks[byName[rank]] = rank;
  }
  return ranks;
}();

// By rank. Filled in on demand, since `nativeEntry()` is no constant.
constinit std::array<NativeClosure, kCount> closures{};

} // namespace

std::span<const Builtin> allBuiltins() {
  return std::span(kBuiltins).first(static_cast<std::size_t>(BuiltinId::NumberedType));
}

const Builtin& builtin(BuiltinId id) {
  return kBuiltins[static_cast<std::size_t>(id)];
}

Value builtinValue(const Builtin& builtin) {
  const Word rank = kRanks[static_cast<std::size_t>(builtin.id)];
  closures[rank] = {{nativeEntry(), builtin.fewestArguments}, builtin.function};
  return Value::object(tags::shape(Kind::Function) | rank << tags::kSerialShift, &closures[rank]);
}

const Builtin* asBuiltin(Value value) {
  if (!value.is(Kind::Function) || value.serial() >= kCount) {
    return nullptr;
  }
  // A compiled program has closures of its own for the builtins that it names.
  const auto* rank = std::ranges::find(kRanks, value.serial());
  return &kBuiltins[rank - kRanks.begin()];
}

} // namespace pavo
