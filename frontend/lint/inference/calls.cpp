// Calls, which is where the conclusions are drawn.
#include "frontend/lint/inference/builtin_rules.h"
#include "frontend/lint/inference/interpreter.h"

#include <algorithm>

namespace pavo::lint {
namespace {

// An int or a float if it is sure to be that, whenever it is a number at all. It may also be a mark
// for a missing value, or for the end of an iterator.
KindSet certainNumber(const Estimate& estimate) {
  const KindSet kinds = estimate.kinds - kFalsey - Kind::Symbol;
  return kinds.isSingle() ? kinds & KindSet::numbers() : KindSet();
}

bool isMutableVariable(const core::Expr* expression) {
  const core::Variable* variable = variableOf(*expression);
  return variable != nullptr && variable->isMutable;
}

} // namespace

const Estimate* Interpreter::visitCall(const core::Call& call) {
  const auto* name = call.callee->tryAs<core::BuiltinRef>();
  const Estimate* function = name == nullptr ? visit(*call.callee) : estimates_.anything();
  Arguments arguments;
  if (function->isNothing() || !visitAll(call.arguments, arguments)) {
    return estimates_.nothing();
  }
  if (name == nullptr) {
    return apply(function, std::move(arguments), call);
  }
  const Builtin& builtin = *name->builtin;
  if (const std::optional<KindTest> test = asKindTest(call)) {
    const KindSet kinds = read(*variableOf(*test->subject))->kinds;
    return estimates_.ofTruth(kinds.overlaps(test->kinds), !kinds.within(test->kinds));
  }
  const Estimate* result = applyBuiltin(*name, arguments, call);
  // Since it has not thrown, its arguments were the numbers that it takes.
  for (std::size_t index = 0; index < arguments.size() && !result->isNothing(); ++index) {
    const KindSet kinds =
        builtin.typing == Typing::Arithmetic ? result->kinds : builtin.parameter(index).kinds;
    if (kinds.isSingle() && kinds.within(KindSet::numbers()) && kinds != arguments[index]->kinds) {
      assumeKinds(*call.arguments[index], kinds);
    }
  }
  return result;
}

const Estimate* Interpreter::apply(const Estimate* function, Arguments arguments,
                                   const core::Expr& site) {
  const Callee* callee = function->callee;
  if (callee == nullptr) {
    return function->kinds.has(Kind::Function) ? estimates_.anything() : estimates_.nothing();
  }
  if (callee->sort == Callee::Sort::Closure) {
    return applyClosure(*callee, std::move(arguments), site);
  }
  if (callee->sort == Callee::Sort::Builtin) {
    return applyBuiltin(callee->code->as<core::BuiltinRef>(), arguments, site);
  }
  if (arguments.size() != 1) {
    return estimates_.nothing();
  }
  if (callee->sort == Callee::Sort::Unhide) {
    return solver_.read(*callee->opaqueType, frame_);
  }
  solver_.widen(*callee->opaqueType, arguments[0]);
  return estimates_.ofOpaqueType(kOpaques, callee->opaqueType);
}

const Estimate* Interpreter::applyClosure(const Callee& closure, Arguments arguments,
                                          const core::Expr& site) {
  const core::Lambda& lambda = closure.lambda();
  const std::size_t count = lambda.parameters.size();
  if (arguments.size() < count || (arguments.size() > count && lambda.rest == nullptr)) {
    return estimates_.nothing();
  }
  if (lambda.rest != nullptr) {
    const Estimate* rest =
        estimates_.ofItems(Kind::Array, {arguments.begin() + count, arguments.end()});
    arguments.resize(count);
    arguments.push_back(rest);
  }
  Frame& callee = solver_.enter(closure, site, std::move(arguments));
  frame_.trace.calls.emplace_back(site.origin, &callee);
  const Estimate* result = solver_.read(callee.result, frame_);
  const auto* call = site.tryAs<core::Call>();
  if (result->isNothing() && callee.trace.failedCheck && call && variableOf(*call->callee)) {
    noteRefusal(callee, *call);
  }
  return result;
}

void Interpreter::noteRefusal(const Frame& callee, const core::Call& call) {
  Refusal refusal = *callee.trace.failedCheck;
  const GcVector<core::Pattern*>& parameters = callee.closure->lambda().parameters;
  refusal.call = &call;
  refusal.argument =
      std::ranges::find(parameters, refusal.parameter, &core::Pattern::origin) - parameters.begin();
  if (refusal.argument >= std::min(parameters.size(), call.arguments.size())) {
    return;
  }
  // The checks may be in a helper, which is handed the parameters as they are.
  if (echoesBinder(*call.arguments[refusal.argument])) {
    frame_.trace.failedCheck = refusal;
  } else {
    frame_.trace.conclusions.refusals.push_back(refusal);
  }
}

const Estimate* Interpreter::applyBuiltin(const core::BuiltinRef& name, const Arguments& arguments,
                                          const core::Expr& site) {
  const Builtin& builtin = *name.builtin;
  if (builtin.has(Builtin::Constant) || !builtin.accepts(arguments.size())) {
    return estimates_.nothing();
  }
  if (builtin.group == "order") {
    noteMix(name, arguments, site.tryAs<core::Call>());
  } else if (builtin.id == BuiltinId::Opaque && frame_.statement != nullptr) {
    return makeOpaqueType(site);
  } else if (builtin.has(Builtin::Iterates)) {
    const KindSet kinds = builtin.parameter(0).kinds;
    const Estimate* source = estimates_.narrow(arguments[0], kinds);
    const Arguments entry = kinds == Kind::Map
                                ? Arguments{source->keys, source->items}
                                : Arguments{estimates_.join(source->keys, source->items)};
    if (!entry[0]->isNothing()) {
      apply(arguments[1], entry, site);
    }
  }
  return resultOfBuiltin(builtin, arguments, estimates_);
}

const Estimate* Interpreter::makeOpaqueType(const core::Expr& site) {
  Store* type = &solver_.opaqueTypeMadeBy(site);
  const auto function = [&](Callee::Sort sort) {
    return estimates_.ofCallee(solver_.intern(Callee{.sort = sort, .opaqueType = type}));
  };
  return estimates_.ofItems(
      Kind::Map, {estimates_.ofValue("hide"_kw), function(Callee::Sort::Hide),
                  estimates_.ofValue("type"_kw), estimates_.ofOpaqueType(Kind::Symbol, type),
                  estimates_.ofValue("unhide"_kw), function(Callee::Sort::Unhide)});
}

void Interpreter::noteMix(const core::BuiltinRef& name, const Arguments& arguments,
                          const core::Call* call) {
  KindSet first;
  KindSet all;
  for (const Estimate* argument : arguments) {
    all = all | certainNumber(*argument);
    first = first.empty() ? all : first;
  }
  if (all != KindSet::numbers()) {
    return;
  }
  const Mix mix{&name, call != nullptr && call->callee == &name ? call : nullptr, first.first()};
  if (call == nullptr || std::ranges::none_of(call->arguments, isMutableVariable)) {
    frame_.trace.conclusions.mixes.push_back(mix);
  } else if (std::ranges::count(frame_.earlyMixes, &name, &Mix::comparison) == 0) {
    frame_.earlyMixes.push_back(mix);
  }
}

} // namespace pavo::lint
