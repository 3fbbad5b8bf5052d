// Compiled code cannot cope with origins in values, and none reaches it: they exist only in what
// macros see, and a macro can touch neither the extra bindings nor a function inside the form.
#include "frontend/expander/sandbox.h"

#include "frontend/core/build.h"
#include "frontend/expander/body.h"
#include "frontend/expander/quotation.h"
#include "frontend/expander/session.h"
#include "frontend/printer/print.h"
#include "runtime/collections/origin.h"
#include "runtime/control/call.h"
#include "runtime/control/errors.h"

namespace pavo::expander {
namespace {

// Gives one form a scope, and a clean slate for its errors, for as long as it lives.
class Sandbox {
public:
  Sandbox(Session& session, StepBudget& budget)
      : scope{&session, gcNew<Module>(), session.base, &budget, session.sources.addOrigin({})},
        session_(session) {
    swapFindings();
  }
  Sandbox(const Sandbox&) = delete;
  ~Sandbox() { swapFindings(); }

  bool hasFailed() const {
    return session_.diagnostics.hasErrors() || session_.diagnostics.failureCount() > 0;
  }

  core::Variable* bind(Value name, bool isMutable) {
    return scope.bindVariable(withOrigin(name, scope.origin), isMutable).variable;
  }

  Scope scope;

private:
  void swapFindings() {
    std::swap(diagnostics_, session_.diagnostics);
    std::swap(effectUses_, session_.effectUses);
    std::swap(unboundUses_, session_.unboundUses);
    std::swap(doubtfulNames_, session_.doubtfulNames);
    std::swap(hasReachedLimit_, session_.hasReachedLimit);
    std::swap(hasFailedMacro_, session_.hasFailedMacro);
  }

  Session& session_;
  Diagnostics diagnostics_;
  GcVector<EffectUse> effectUses_;
  std::vector<UnboundUse> unboundUses_;
  std::set<const Name*> doubtfulNames_;
  bool hasReachedLimit_ = false;
  bool hasFailedMacro_ = false;
};

} // namespace

Value PreparedCode::run(evaluator::Evaluator& evaluator) const {
  if (!function) {
    return error;
  }
  const Value result = call(evaluator.run(*function), arguments).shared();
  if (!result.isThrown()) {
    return result;
  }
  const Value entries[] = {"cause"_kw, result.caught(), "tag"_kw, "err-eval"_kw};
  return core::collect(Kind::Map, entries).thrown();
}

PreparedCode prepareCode(Value form, Value bindings, Session& session, StepBudget& budget) {
  Sandbox sandbox(session, budget);
  const Scope& scope = sandbox.scope;
  auto* function = core::make<core::Lambda>(scope.origin);
  GcVector<Value> arguments;
  const GcVector<Value> entries = itemsOf(bindings.shared());
  for (std::size_t index = 0; index < entries.size(); index += 2) {
    const Value name = entries[index];
    if (!isName(name)) {
      return {.error = errors::type(Kind::Identifier, name)};
    }
    function->parameters.push_back(core::makeBinder(scope.origin, sandbox.bind(name, false)));
    arguments.push_back(entries[index + 1]);
  }
  GcVector<Value> names;
  const Value adopted = adoptForm(form.shared(), scope, names);
  function->body = expandBody({&adopted, 1}, scope);
  if (sandbox.hasFailed() || !session.effectUses.empty()) {
    return {.error = errors::tagged(session.hasFailedMacro ? "err-expand"_kw : "err-static"_kw)};
  }
  return {function, std::move(arguments)};
}

Value expandCode(Value form, Session& session, StepBudget& budget) {
  Sandbox sandbox(session, budget);
  const Scope& scope = sandbox.scope;
  GcVector<Value> names;
  const Value adopted = adoptForm(form.shared(), scope, names);
  // Nothing is known of a free name, so it may be a variable that can be assigned.
  FreeNames freeNames;
  for (const Value name : names) {
    if (!scope.resolve(withOrigin(name, scope.origin)) && !isIdentifier(name, "_")) {
      freeNames.emplace(sandbox.bind(name, true), name);
    }
  }
  const core::Expr* expanded = expandBody({&adopted, 1}, scope);
  return sandbox.hasFailed() ? errors::tagged("err-expand"_kw) : toForm(*expanded, freeNames);
}

} // namespace pavo::expander
