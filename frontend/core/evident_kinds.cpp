#include "frontend/core/evident_kinds.h"

namespace pavo::core {

const Builtin* calledBuiltin(const Call& call) {
  const auto* reference = call.callee->tryAs<BuiltinRef>();
  const bool isSound = reference && !reference->builtin->has(Builtin::Constant) &&
                       reference->builtin->accepts(call.arguments.size());
  return isSound ? reference->builtin : nullptr;
}

void EvidentKinds::learn(const Define& definition) {
  const auto* binder = definition.pattern->tryAs<BinderPattern>();
  if (binder && binder->variable && !binder->variable->isMutable) {
    variables_[binder->variable] = of(*definition.value);
  }
}

KindSet EvidentKinds::of(const Expr& expression, int depth) const {
  switch (expression.kind) {
  case ExprKind::Constant:
    return expression.as<Constant>().value.kind();
  case ExprKind::Collection:
    return expression.as<Collection>().collectionKind;
  case ExprKind::Lambda:
    return Kind::Function;
  case ExprKind::BuiltinRef: {
    const Builtin& builtin = *expression.as<BuiltinRef>().builtin;
    return builtin.has(Builtin::Constant) ? builtin.result : Kind::Function;
  }
  case ExprKind::VariableRef: {
    const auto found = variables_.find(expression.as<VariableRef>().variable);
    return found != variables_.end() ? found->second : KindSet::any();
  }
  case ExprKind::Call:
    return ofResult(expression.as<Call>(), depth);
  default:
    return KindSet::any();
  }
}

KindSet EvidentKinds::ofResult(const Call& call, int depth) const {
  const Builtin* builtin = calledBuiltin(call);
  if (!builtin || builtin->hasDefault(call.arguments.size()) || builtin->result.empty()) {
    return KindSet::any();
  }
  // Arithmetic gives the kind that all of its arguments share.
  if (builtin->result == KindSet::numbers() && depth > 0) {
    for (const Expr* argument : call.arguments) {
      if (const KindSet kinds = of(*argument, depth - 1) & KindSet::numbers(); kinds.isSingle()) {
        return kinds;
      }
    }
  }
  return builtin->result;
}

} // namespace pavo::core
