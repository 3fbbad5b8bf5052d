#include "frontend/expander/expressions.h"

#include "frontend/core/build.h"
#include "frontend/expander/c_forms.h"
#include "frontend/expander/call_checks.h"
#include "frontend/expander/names.h"
#include "frontend/expander/quotation.h"
#include "frontend/expander/session.h"
#include "frontend/expander/special_forms.h"

namespace pavo::expander {
namespace {

core::Expr* expandSpecial(const Form& form) {
  if (!form.special.expand) {
    if (form.special.needsTopLevel()) {
      form.scope.report<DiagnosticKind::NotAtTopLevel>(form.whole, form.special.name);
    } else {
      form.scope.report<DiagnosticKind::MisplacedDefinition>(form.whole, form.special.name)
          .withHint("a definition has no value; `(do ...)` makes a body where one is needed");
    }
    doubtNamesIn(form.from(0).first(std::min<std::size_t>(form.size(), 1)), form.scope);
    return form.scope.failure();
  }
  return form.checkOperandCount() ? form.special.expand(form) : form.scope.failure();
}

core::Expr* expandCall(Value form, const Scope& scope) {
  const GcVector<Value> items = itemsOf(form);
  if (items.empty()) {
    warnOfEmptyCall(scope);
    // The error that `()` throws is that of looking for its first item.
    return core::makeCall(scope.origin,
                          core::makeReference(scope.origin, builtin(BuiltinId::AppGet)),
                          {core::makeConstant(scope.origin, Value::empty(Kind::Application)),
                           core::makeConstant(scope.origin, Value::integer(0))});
  }
  const Forms operands = Forms(items).subspan(1);
  if (isName(items[0]) && !scope.resolve(items[0])) {
    if (reportUnbound(items[0], scope) == Guess::Function) {
      expandExpressions(operands, scope);
    } else {
      doubtNamesIn(operands, scope);
    }
    return scope.failure();
  }
  core::Expr* callee = expandExpression(items[0], scope);
  core::Call* call = core::makeCall(scope.origin, callee, expandExpressions(operands, scope));
  warnIfCallMustThrow(*call, items[0], scope);
  if (scope.session->program->linkage.usesC && isName(items[0])) {
    callCDirectly(*call, *scope.resolve(items[0]));
  }
  return call;
}

// A template's set or map may have kept one of two equal names. That is sound only if they mean the
// same here.
void checkMergedNames(Value form, const Scope& scope) {
  const Expansion& expansion = scope.session->hygiene.expansionOf(scope.origin);
  for (const auto& [kept, lost] : expansion.mergedNames) {
    if (scope.charge(1) && scope.resolve(kept) != scope.resolve(lost)) {
      scope
          .report<DiagnosticKind::MergedNames>(form, spell(expansion.name), spell(kept),
                                               form.is(Kind::Set) ? "set" : "map")
          .withHint("they are equal as data, so one is lost; use `@name` for the macro's own");
    }
  }
}

} // namespace

core::Expr* expandExpression(const Expanded& expanded) {
  const auto& [form, scope, special, hasFailed] = expanded;
  if (hasFailed) {
    return scope.failure();
  }
  if (special) {
    return expandSpecial(Form(*special, form, scope));
  }
  switch (form.kind()) {
  case Kind::Identifier:
  case Kind::Symbol:
    return expandName(form, scope);
  case Kind::Application:
    return expandCall(form, scope);
  case Kind::Set:
  case Kind::Map:
    checkMergedNames(form, scope);
    [[fallthrough]];
  case Kind::Array:
    return core::makeCollection(scope.origin, form.kind(), expandExpressions(itemsOf(form), scope));
  case Kind::Function:
    return core::makeReference(scope.origin, *asBuiltin(form));
  case Kind::Opaque:
    return quote(form, scope);
  default:
    return core::makeConstant(scope.origin, stripOrigins(form, scope));
  }
}

core::Expr* expandExpression(Value form, const Scope& scope) {
  return expandExpression(expandMacros(form, scope));
}

GcVector<core::Expr*> expandExpressions(Forms forms, const Scope& scope) {
  GcVector<core::Expr*> expressions;
  expressions.reserve(forms.size());
  for (const Value form : forms) {
    expressions.push_back(expandExpression(form, scope));
  }
  return expressions;
}

} // namespace pavo::expander
