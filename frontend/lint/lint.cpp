// One walk over the program and the macros' bodies, which hands each node to the checks for it.
#include "frontend/lint/lint.h"

#include "frontend/core/children.h"
#include "frontend/core/evident_kinds.h"
#include "frontend/lint/constructors.h"
#include "frontend/lint/effect_order.h"
#include "frontend/lint/inferred.h"
#include "frontend/lint/unreachable.h"
#include "frontend/lint/unused.h"

namespace pavo::lint {
namespace {

using core::ExprKind;

// `cmp` is there for those who do mean the order of all values.
bool isComparison(const Builtin& builtin) {
  return builtin.group == "order" && builtin.id != BuiltinId::Cmp;
}

class Walker {
public:
  Walker(Findings& findings, Expectations& expectations)
      : findings_(findings), expectations_(expectations), effectOrder_(findings) {}

  void visitStatement(const core::Expr& statement) {
    visit(statement);
    checkIdleStatement(statement);
    checkDiscarded(statement);
  }

  void visitTest(const core::Lambda& test) { visit(test); }

  void visitMacro(const expander::Binding& macro) {
    if (!macro.transformer) {
      return expectUse(macro.origin);
    }
    if (findings_.isUsers(macro.transformer->origin)) {
      expectUse(macro.origin, findings_.spanOf(macro.transformer->origin));
    }
    visit(*macro.transformer);
  }

  // For the checks that can only follow the walk.
  Suspects suspects;
  std::unordered_set<const core::Variable*> boundByArms;

private:
  void visit(const core::Expr& expression) {
    learnFunctions(expression);
    noteSuspect(expression);
    if (const auto* block = expression.tryAs<core::Block>()) {
      return visitBlock(*block);
    }
    const bool wasInTry = isInTry_;
    const auto* attempt = expression.tryAs<core::Try>();
    forEachChild(expression, [&]<class Node>(const Node& child) {
      if constexpr (std::is_base_of_v<core::Pattern, Node>) {
        visit(child, expression);
      } else {
        isInTry_ = wasInTry || (attempt && &child == attempt->body);
        visit(child);
      }
    });
    isInTry_ = wasInTry;
    if (const auto* definition = expression.tryAs<core::Define>()) {
      kinds_.learn(*definition);
    }
    if (findings_.isUsers(expression.origin)) {
      check(expression);
    }
  }

  // `owner` is the expression that has the pattern.
  void visit(const core::Pattern& pattern, const core::Expr& owner) {
    if (const auto* binder = pattern.tryAs<core::BinderPattern>(); binder && binder->variable) {
      const core::Variable& variable = *binder->variable;
      if (expectsUses(owner)) {
        expectUse(variable.origin);
      }
      const bool isArm = owner.kind == ExprKind::Case || owner.kind == ExprKind::Try;
      if (isArm && !binder->inner && findings_.isWritten(variable.origin)) {
        boundByArms.insert(&variable);
      }
    }
    forEachChild(pattern, [&]<class Node>(const Node& child) {
      if constexpr (std::is_base_of_v<core::Pattern, Node>) {
        visit(child, owner);
      } else {
        visit(child);
      }
    });
  }

  void noteSuspect(const core::Expr& expression) {
    const auto* name = expression.tryAs<core::BuiltinRef>();
    if (name && isComparison(*name->builtin) && findings_.isWritten(name->origin)) {
      suspects.comparisons.insert(name);
    }
    const auto* call = expression.tryAs<core::Call>();
    if (call && !isInTry_ && call->callee->kind == ExprKind::VariableRef &&
        findings_.isUsers(call->origin)) {
      suspects.calls.insert(call);
    }
  }

  void visitBlock(const core::Block& block) {
    const bool isUsers = findings_.isUsers(block.origin);
    for (const core::Expr* const& statement : block.statements) {
      if (isUsers && &statement != &block.statements.back()) {
        visitStatement(*statement);
      } else {
        visit(*statement);
      }
    }
  }

  // An anonymous function has the parameters that its caller dictates.
  bool expectsUses(const core::Expr& binder) const {
    const auto* lambda = binder.tryAs<core::Lambda>();
    return (!lambda || lambda->name) && findings_.isUsers(binder.origin);
  }

  void expectUse(OriginId name, Span outside = {}) {
    if (findings_.isWritten(name)) {
      expectations_[name] = outside;
    }
  }

  void learnFunctions(const core::Expr& statement) {
    if (const auto* definition = statement.tryAs<core::Define>()) {
      const auto* binder = definition->pattern->tryAs<core::BinderPattern>();
      const auto* lambda = definition->value->tryAs<core::Lambda>();
      if (lambda && binder && binder->variable) {
        effectOrder_.learn(*binder->variable, *lambda);
      }
    } else if (const auto* run = statement.tryAs<core::DefineFunctions>()) {
      for (const auto& [variable, lambda] : run->functions) {
        effectOrder_.learn(*variable, *lambda);
        // The name of a `loop` or a `fn` is also a label.
        const bool isLabel = !lambda->isDefn && lambda->origin == run->origin;
        if (!isLabel && findings_.isUsers(lambda->origin)) {
          const bool isWritten = findings_.isWritten(lambda->origin);
          expectUse(variable->origin, isWritten ? findings_.spanOf(lambda->origin) : Span{});
        }
      }
    }
  }

  void check(const core::Expr& expression) {
    switch (expression.kind) {
    case ExprKind::Call:
      return checkComparison(expression.as<core::Call>());
    case ExprKind::Case:
      return warnOfUnreachableArms(expression.as<core::Case>().arms, findings_);
    case ExprKind::Try:
      return warnOfUnreachableArms(expression.as<core::Try>().handlers, findings_);
    case ExprKind::For:
      return checkDiscarded(*expression.as<core::For>().body);
    case ExprKind::Collection:
      if (const auto& literal = expression.as<core::Collection>();
          literal.collectionKind >= Kind::Set && findings_.isWritten(literal.origin)) {
        effectOrder_.check(literal);
      }
      return;
    default:
      return;
    }
  }

  // The call is the user's own, or a step of `->`.
  const Builtin* builtinNamedByUser(const core::Call& call) const {
    return findings_.isWritten(call.callee->origin) ? core::calledBuiltin(call) : nullptr;
  }

  void checkComparison(const core::Call& call) {
    const Builtin* builtin = builtinNamedByUser(call);
    if (!builtin || !isComparison(*builtin)) {
      return;
    }
    KindSet met;
    for (const core::Expr* argument : call.arguments) {
      const KindSet kinds = kinds_.of(*argument);
      met = kinds.isSingle() ? met | kinds : met;
    }
    if (KindSet::numbers().within(met)) {
      suspects.comparisons.erase(call.callee);
      findings_.warn<DiagnosticKind::MixedComparison>(call.origin, builtin->name)
          .withHint("every int is less than every float; convert one with `int->float`");
    }
  }

  // As in `(defn f [a b] a + b)`, or a doc string after the parameters. `nil` is a way to do
  // nothing.
  void checkIdleStatement(const core::Expr& statement) {
    const auto* constant = statement.tryAs<core::Constant>();
    const bool isIdle = constant ? constant->value.isTruthy() && isLiteral(statement)
                                 : statement.kind == ExprKind::VariableRef ||
                                       statement.kind == ExprKind::BuiltinRef ||
                                       statement.kind == ExprKind::Lambda;
    if (isIdle && findings_.isWritten(statement.origin)) {
      const bool isText = constant && constant->value.is(Kind::String);
      findings_.warn<DiagnosticKind::DiscardedValue>(statement.origin)
          .withHint(isText ? "a doc string goes before the parameters" : "");
    }
  }

  // An atom that a macro made has the origin of the form around it.
  bool isLiteral(const core::Expr& constant) const {
    const Span span = findings_.spanOf(constant.origin);
    return span.file && span.file->text()[span.begin] != '(';
  }

  void checkDiscarded(const core::Expr& expression) {
    // Under `try`, the point of a call may be to see whether it throws.
    if (isInTry_ || !findings_.isUsers(expression.origin)) {
      return;
    }
    if (const auto* call = expression.tryAs<core::Call>()) {
      checkDiscardedCall(*call);
    } else if (const auto* choice = expression.tryAs<core::If>()) {
      checkDiscarded(*choice->then);
      checkDiscarded(*choice->otherwise);
    } else if (const auto* block = expression.tryAs<core::Block>()) {
      checkDiscarded(*block->statements.back());
    } else if (const auto* match = expression.tryAs<core::Case>()) {
      for (const core::Arm& arm : match->arms) {
        checkDiscarded(*arm.body);
      }
    }
  }

  void checkDiscardedCall(const core::Call& call) {
    const Builtin* builtin = builtinNamedByUser(call);
    // One that must throw has had its warning.
    if (!builtin || !builtin->dependsOnlyOnArguments() || findings_.hasWarned(call.origin)) {
      return;
    }
    const bool isUpdate =
        !call.arguments.empty() && builtin->parameter(0).use == Parameter::Use::Update;
    findings_.warn<DiagnosticKind::DiscardedResult>(call.origin, builtin->name)
        .withHint(isUpdate ? "it gives a new value and leaves its argument as it is; keep the "
                             "result with `set!` or `def`"
                           : "if it is only there to throw, write (def _ ...)");
  }

  Findings& findings_;
  Expectations& expectations_;
  EffectOrder effectOrder_;
  core::EvidentKinds kinds_;
  bool isInTry_ = false;
};

} // namespace

void warnOfLikelyMistakes(expander::Session& session) {
  Findings findings(session);
  Expectations expectations;
  Walker walker(findings, expectations);
  for (const core::Expr* statement : session.program->statements) {
    walker.visitStatement(*statement);
  }
  std::vector<const core::Expr*> code(session.program->statements.begin(),
                                      session.program->statements.end());
  for (const expander::Test& test : session.tests) {
    walker.visitTest(*test.body);
    code.push_back(test.body);
  }
  for (const expander::Binding* binding : session.names->bindings) {
    // Declarations of C come by the header, so most go unused.
    if (!binding->variable && binding->role != expander::Binding::Role::CType) {
      walker.visitMacro(*binding);
    }
  }
  warnOfUnusedNames(*session.names, expectations, findings);
  warnOfBoundConstructors(*session.names, walker.boundByArms, findings);
  warnOfInferredMistakes(code, std::move(walker.suspects), findings);
  findings.publish();
}

} // namespace pavo::lint
