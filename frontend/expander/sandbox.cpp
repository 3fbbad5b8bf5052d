// Compiled code cannot cope with origins in values, and none reaches it: they exist only in what
// macros see, and a macro can touch neither the extra bindings nor a function inside the form.
#include "frontend/expander/sandbox.h"

#include "frontend/core/build.h"
#include "frontend/expander/body.h"
#include "frontend/expander/loader.h"
#include "frontend/expander/quotation.h"
#include "frontend/expander/session.h"
#include "frontend/printer/print.h"
#include "runtime/builtins/define.h"
#include "runtime/collections/origin.h"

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

// Expands forms for a running program. It loads the prelude once, and forgets each form afterwards.
class RunTimeExpander final : private FileSystem {
public:
  static RunTimeExpander& instance() {
    static auto* const expander = new (allocate(sizeof(RunTimeExpander))) RunTimeExpander();
    return *expander;
  }

  // Gives `expand(session, budget)`.
  template <class Expand>
  auto with(const Expand& expand) {
    const OriginId firstOrigin = sources_.nextOrigin();
    const Hygiene::Checkpoint checkpoint = session_.hygiene.checkpoint();
    StepBudget budget{options_.macroSteps, options_.macroSteps, false, identifier("eval"), 0};
    auto result = expand(session_, budget);
    session_.compileTime.forgetMacrosFrom(firstOrigin);
    session_.hygiene.forgetSince(checkpoint);
    sources_.forgetOriginsFrom(firstOrigin);
    return result;
  }

private:
  RunTimeExpander() { loadPrelude(session_); }

  FileContents read(const std::string&) override { return {}; }

  FrontendOptions options_{
      .importFolders = {},
      .libraryFolder = {},
      .features = {PAVO_ARCHITECTURE, "linux",
                   std::endian::native == std::endian::big ? "big-endian" : "little-endian"}};
  Sources sources_;
  Diagnostics diagnostics_;
  Session session_{*this, options_, sources_, diagnostics_};
};

Value evalAtRunTime(Value form, std::optional<Value> bindings) {
  return evalAsGuest(form, bindings.value_or(Value::empty(Kind::Map)), nullptr);
}

Value expandAtRunTime(Value form) {
  return RunTimeExpander::instance().with(
      [&](auto& session, auto& budget) { return expandCode(form, session, budget); });
}

} // namespace

Value evalAsGuest(Value form, Value bindings, evaluator::Supervisor* supervisor) {
  const PreparedCode code = RunTimeExpander::instance().with(
      [&](auto& session, auto& budget) { return prepareCode(form, bindings, session, budget); });
  // The functions that the form makes keep their evaluator alive.
  auto* evaluator = gcNew<evaluator::Evaluator>(supervisor);
  evaluator->isGuest = true;
  return code.run(*evaluator);
}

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

namespace pavo::builtins {

PAVO_DEFINE(Eval, expander::evalAtRunTime);
PAVO_DEFINE(Expand, expander::expandAtRunTime);

} // namespace pavo::builtins
