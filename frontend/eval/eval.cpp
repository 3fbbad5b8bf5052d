#include "frontend/eval/eval.h"

#include "frontend/expander/loader.h"
#include "frontend/expander/sandbox.h"
#include "frontend/expander/session.h"
#include "runtime/builtins/define.h"

namespace pavo::eval {
namespace {

using expander::Session;

// Expands forms for a running program. It loads the prelude once, and forgets each form afterwards.
class RunTimeExpander final : private FileSystem {
public:
  static RunTimeExpander& instance() {
    const NameLifetimeScope names(NameLifetime::Lasting);
    static auto* const expander = new (allocate(sizeof(RunTimeExpander))) RunTimeExpander();
    return *expander;
  }

  // Gives `expand(session, budget)`.
  template <class Expand>
  auto with(const Expand& expand) {
    const NameLifetimeScope names(NameLifetime::Lasting);
    const OriginId firstOrigin = sources_.nextOrigin();
    const expander::Hygiene::Checkpoint checkpoint = session_.hygiene.checkpoint();
    expander::StepBudget budget{options_.macroSteps, options_.macroSteps, false, identifier("eval"),
                                0};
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
      .features = {PAVO_ARCHITECTURE, PAVO_SYSTEM,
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
  const expander::PreparedCode code = RunTimeExpander::instance().with(
      [&](auto& session, auto& budget) { return prepareCode(form, bindings, session, budget); });
  // The functions that the form makes keep their evaluator alive.
  auto* evaluator = gcNew<evaluator::Evaluator>(supervisor);
  evaluator->isGuest = true;
  return code.run(*evaluator);
}

} // namespace pavo::eval

namespace pavo::builtins {

PAVO_DEFINE(Eval, eval::evalAtRunTime);
PAVO_DEFINE(Expand, eval::expandAtRunTime);

} // namespace pavo::builtins
