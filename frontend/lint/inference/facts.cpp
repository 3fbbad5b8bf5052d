// What a test shows about the variables in it, for the branch that it leads to.
#include "frontend/core/evident_kinds.h"
#include "frontend/lint/inference/builtin_rules.h"
#include "frontend/lint/inference/interpreter.h"

namespace pavo::lint {
namespace {

// Both keep the cost of a step constant. To forget a fact only makes an estimate wider.
constexpr int kMostFactsRecalled = 64;
constexpr int kDeepestTest = 6;

bool callsBuiltin(const core::Expr& expression, BuiltinId id) {
  const auto* call = expression.tryAs<core::Call>();
  const Builtin* builtin = call != nullptr ? core::calledBuiltin(*call) : nullptr;
  return builtin != nullptr && builtin->id == id;
}

} // namespace

const Estimate* Interpreter::read(const core::Variable& variable) {
  // Only the frame's own run changes such a store, and does so before it is read.
  const auto own = variable.isMutable ? frame_.variables.end() : frame_.variables.find(&variable);
  const Estimate* value = own != frame_.variables.end() ? own->second.value : nullptr;
  if (value == nullptr) {
    value = solver_.read(solver_.visibleStore(variable, frame_), frame_);
  }
  const Fact* fact = facts_;
  for (int count = 0; fact != nullptr && count < kMostFactsRecalled; ++count) {
    if (fact->variable == &variable) {
      return estimates_.narrow(value, fact->kinds);
    }
    fact = fact->earlier;
  }
  return value;
}

// Null unless it names an immutable variable that a `def` or `let` binds.
const core::Expr* Interpreter::definitionOf(const core::Expr& expression) const {
  const auto found = solver_.definitions.find(variableOf(expression));
  return found != solver_.definitions.end() ? found->second : nullptr;
}

// For whether `type`, which may be `(typeof x)` or a name for that, equals the keyword.
std::optional<Interpreter::KindTest> Interpreter::asKindTest(const core::Expr& type,
                                                             Value keyword) const {
  if (!keyword.is(Kind::Keyword)) {
    return std::nullopt;
  }
  const core::Expr* definition = definitionOf(type);
  const core::Expr& call = definition != nullptr ? *definition : type;
  if (!callsBuiltin(call, BuiltinId::Typeof) || !variableOf(*call.as<core::Call>().arguments[0])) {
    return std::nullopt;
  }
  return KindTest{call.as<core::Call>().arguments[0], kindsOfType(keyword.as<const Name>())};
}

std::optional<Interpreter::KindTest> Interpreter::asKindTest(const core::Call& comparison) const {
  const bool isEqual = callsBuiltin(comparison, BuiltinId::Equal);
  if (!isEqual && !callsBuiltin(comparison, BuiltinId::NotEqual)) {
    return std::nullopt;
  }
  for (const std::size_t side : {0, 1}) {
    const auto* constant = comparison.arguments[side]->tryAs<core::Constant>();
    if (const auto test = constant ? asKindTest(*comparison.arguments[1 - side], constant->value)
                                   : std::nullopt) {
      return KindTest{test->subject, isEqual ? test->kinds : KindSet::any() - test->kinds};
    }
  }
  return std::nullopt;
}

// The same holds for the variable of which the subject is only another name.
bool Interpreter::assumeKinds(const core::Expr& subject, KindSet kinds) {
  const core::Expr* name = &subject;
  for (int depth = 0; name != nullptr && variableOf(*name) && depth < kDeepestTest; ++depth) {
    const core::Variable& variable = *variableOf(*name);
    const KindSet known = read(variable)->kinds;
    if (!known.overlaps(kinds)) {
      return false;
    }
    if (!variable.isMutable && !known.within(kinds)) {
      facts_ = solver_.intern(Fact{&variable, known & kinds, facts_});
    }
    name = definitionOf(*name);
  }
  return true;
}

bool Interpreter::assume(const core::Expr& test, bool truth, int depth) {
  if (depth > kDeepestTest) {
    return true;
  }
  if (variableOf(test) != nullptr) {
    const core::Expr* definition = definitionOf(test);
    return assumeKinds(test, truth ? KindSet::any() - kFalsey : kFalsey) &&
           (definition == nullptr || assume(*definition, truth, depth + 1));
  }
  if (const auto* block = test.tryAs<core::Block>()) {
    return assume(*block->statements.back(), truth, depth);
  }
  if (const auto* choice = test.tryAs<core::If>()) {
    // `and` is `(if x rest x)`, and `or` is `(if x x rest)`.
    const core::Variable* first = variableOf(*choice->test);
    const bool needsBoth =
        first != nullptr && first == variableOf(truth ? *choice->otherwise : *choice->then);
    return !needsBoth || (assume(*choice->test, truth, depth + 1) &&
                          assume(truth ? *choice->then : *choice->otherwise, truth, depth + 1));
  }
  if (callsBuiltin(test, BuiltinId::Not)) {
    return assume(*test.as<core::Call>().arguments[0], !truth, depth + 1);
  }
  const auto* call = test.tryAs<core::Call>();
  const std::optional<KindTest> kindTest = call != nullptr ? asKindTest(*call) : std::nullopt;
  return !kindTest || assumeKinds(*kindTest->subject,
                                  truth ? kindTest->kinds : KindSet::any() - kindTest->kinds);
}

} // namespace pavo::lint
