// `redirect-tail-calls`. Only after expansion is it known which calls are in tail position, so a
// macro that wraps a function's result cannot by itself keep its recursion in constant stack.
#include "frontend/core/build.h"
#include "frontend/expander/body.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/session.h"
#include "frontend/expander/special_forms.h"

namespace pavo::expander {
namespace {

class Redirection {
public:
  Redirection(const core::Variable* from, core::Variable* to) : from_(from), to_(to) {}

  void visitTail(core::Expr& expression) {
    if (const auto* branch = expression.tryAs<core::If>()) {
      visitTail(*branch->then);
      visitTail(*branch->otherwise);
    } else if (const auto* block = expression.tryAs<core::Block>()) {
      visitBlock(*block);
    } else if (const auto* choice = expression.tryAs<core::Case>()) {
      visitArms(choice->arms);
    } else if (const auto* attempt = expression.tryAs<core::Try>()) {
      visitArms(attempt->handlers);
    } else if (expression.kind == core::ExprKind::Call) {
      visitCall(static_cast<core::Call&>(expression));
    }
  }

private:
  void visitArms(const GcVector<core::Arm>& arms) {
    for (const core::Arm& arm : arms) {
      visitTail(*arm.body);
    }
  }

  void visitBlock(const core::Block& block) {
    for (const core::Expr* statement : block.statements) {
      if (const auto* definition = statement->tryAs<core::DefineFunctions>()) {
        locals_.insert(definition->functions.begin(), definition->functions.end());
      }
    }
    if (!block.statements.empty()) {
      visitTail(*block.statements.back());
    }
  }

  // A local function that is called in tail position, as a `loop` is, passes that position on.
  void visitCall(core::Call& call) {
    const auto* builtin = call.callee->tryAs<core::BuiltinRef>();
    const bool isApplication =
        builtin && builtin->builtin->id == BuiltinId::FunApply && !call.arguments.empty();
    core::Expr*& callee = isApplication ? call.arguments.front() : call.callee;
    const auto* reference = callee->tryAs<core::VariableRef>();
    if (reference && reference->variable == from_) {
      callee = core::makeReference(callee->origin, to_);
    } else if (const auto local = locals_.extract(reference ? reference->variable : nullptr)) {
      visitTail(*local.mapped()->body);
    }
  }

  const core::Variable* from_;
  core::Variable* to_;
  GcMap<const core::Variable*, const core::Lambda*> locals_; // those not yet visited
};

core::Variable* expandVariable(const Form& form, Value name) {
  const core::Expr* expression = expandExpression(name, form.scope);
  if (const auto* reference = expression->tryAs<core::VariableRef>()) {
    return reference->variable;
  }
  form.reject(name, "expected the name of a function that the program defines");
  return nullptr;
}

} // namespace

core::Expr* expandRedirectTailCalls(const Form& form) {
  const core::Variable* from = expandVariable(form, form[0]);
  core::Variable* to = expandVariable(form, form[1]);
  core::Expr* body = expandBody(form.from(2), form.scope);
  if (from && to) {
    Redirection(from, to).visitTail(*body);
  }
  return body;
}

} // namespace pavo::expander
