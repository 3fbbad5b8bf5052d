// Every expression but a call. One that gives nothing ends the run of what would follow it.
#include "frontend/lint/inference/interpreter.h"

namespace pavo::lint {

using core::ExprKind;

const Estimate* Interpreter::run() {
  if (frame_.statement != nullptr) {
    return visit(*frame_.statement);
  }
  const core::Lambda& lambda = frame_.closure->lambda();
  for (std::size_t index = 0; index < frame_.arguments.size(); ++index) {
    const core::Pattern* parameter =
        index < lambda.parameters.size() ? lambda.parameters[index] : lambda.rest;
    if (match(*parameter, frame_.arguments[index]) == Fit::Never) {
      return estimates_.nothing();
    }
  }
  return visit(*lambda.body);
}

const Estimate* Interpreter::visit(const core::Expr& expression) {
  ++solver_.nesting;
  const Estimate* value = solver_.step() ? dispatch(expression) : estimates_.nothing();
  --solver_.nesting;
  return value;
}

const Estimate* Interpreter::dispatch(const core::Expr& expression) {
  switch (expression.kind) {
  case ExprKind::Constant:
    return solver_.ofConstant(expression.as<core::Constant>());
  case ExprKind::BuiltinRef: {
    const Builtin& builtin = *expression.as<core::BuiltinRef>().builtin;
    return builtin.has(Builtin::Constant)
               ? estimates_.of(builtin.result)
               : estimates_.ofCallee(solver_.intern(Callee{Callee::Sort::Builtin, &expression}));
  }
  case ExprKind::VariableRef:
    return read(*variableOf(expression));
  case ExprKind::Assign: {
    const auto& assignment = expression.as<core::Assign>();
    const Estimate* value = visit(*assignment.value);
    solver_.widen(solver_.visibleStore(*assignment.variable, frame_), value);
    return value->isNothing() ? value : estimates_.of(Kind::Nil);
  }
  case ExprKind::Collection: {
    const auto& literal = expression.as<core::Collection>();
    Arguments items;
    return visitAll(literal.items, items)
               ? estimates_.ofItems(literal.collectionKind, std::move(items))
               : estimates_.nothing();
  }
  case ExprKind::If:
    return visitIf(expression.as<core::If>());
  case ExprKind::Block:
    return visitBlock(expression.as<core::Block>());
  case ExprKind::Define:
    return visitDefine(expression.as<core::Define>());
  case ExprKind::DefineFunctions:
    for (const auto& [variable, lambda] : expression.as<core::DefineFunctions>().functions) {
      bind(*variable, makeClosure(*lambda));
    }
    return estimates_.of(Kind::Nil);
  case ExprKind::Lambda:
    return makeClosure(expression.as<core::Lambda>());
  case ExprKind::Call:
    return visitCall(expression.as<core::Call>());
  case ExprKind::Case: {
    const auto& choice = expression.as<core::Case>();
    const Estimate* value = visit(*choice.subject);
    Branches branches{facts_, estimates_.nothing()};
    visitArms(choice.arms, value, choice.subject, branches);
    return branches.value;
  }
  case ExprKind::Throw:
    thrown_ = visit(*expression.as<core::Throw>().value);
    return estimates_.nothing();
  case ExprKind::Try: {
    const auto& attempt = expression.as<core::Try>();
    Branches branches{facts_, estimates_.nothing()};
    addBranch(branches, visit(*attempt.body));
    visitArms(attempt.handlers, estimates_.anything(), nullptr, branches);
    return branches.value;
  }
  case ExprKind::For:
    return visitFor(expression.as<core::For>());
  }
  return estimates_.anything();
}

bool Interpreter::visitAll(std::span<core::Expr* const> expressions, Arguments& values) {
  values.reserve(expressions.size());
  for (const core::Expr* expression : expressions) {
    if (values.emplace_back(visit(*expression))->isNothing()) {
      return false;
    }
  }
  return true;
}

const Estimate* Interpreter::visitBlock(const core::Block& block) {
  thrown_ = nullptr;
  const Estimate* value = estimates_.of(Kind::Nil);
  for (const core::Expr* statement : block.statements) {
    value = visit(*statement);
    if (value->isNothing()) {
      noteFailedCheck(block);
      break;
    }
  }
  return value;
}

// A check of a parameter is `(let value PARAMETER (if TEST value (throw {:expected TYPE ...})))`.
void Interpreter::noteFailedCheck(const core::Block& block) {
  const auto* definition = block.statements.front()->tryAs<core::Define>();
  if (definition == nullptr || !echoesBinder(*definition->value) || thrown_ == nullptr) {
    return;
  }
  const Estimate* type = estimates_.itemAt(*thrown_, *estimates_.ofValue("expected"_kw));
  if (type->isKeyword()) {
    frame_.trace.failedCheck = Refusal{nullptr, 0, definition->value->origin, type->keyword};
  }
}

const Estimate* Interpreter::visitDefine(const core::Define& definition) {
  const Estimate* value = visit(*definition.value);
  const auto* binder = definition.pattern->tryAs<core::BinderPattern>();
  if (binder != nullptr && binder->variable != nullptr && !binder->variable->isMutable) {
    solver_.definitions.emplace(binder->variable, definition.value);
  }
  return match(*definition.pattern, value) == Fit::Never ? estimates_.nothing()
                                                         : estimates_.of(Kind::Nil);
}

// Leaves the facts as they were before the choice.
void Interpreter::addBranch(Branches& branches, const Estimate* value) {
  if (!value->isNothing()) {
    branches.after = branches.value->isNothing() ? facts_ : branches.before;
    branches.value = estimates_.join(branches.value, value);
  }
  facts_ = branches.before;
}

const Estimate* Interpreter::visitIf(const core::If& choice) {
  const Estimate* test = visit(*choice.test);
  Branches branches{facts_, estimates_.nothing()};
  for (const bool truth : {true, false}) {
    const bool isOpen = test->mayBe(truth) && assume(*choice.test, truth);
    addBranch(branches,
              isOpen ? visit(truth ? *choice.then : *choice.otherwise) : estimates_.nothing());
  }
  facts_ = branches.after;
  return branches.value;
}

// `subject` gave the value; it is null for a value that was thrown.
void Interpreter::visitArms(std::span<const core::Arm> arms, const Estimate* value,
                            const core::Expr* subject, Branches& branches) {
  const Fact* unmatched = facts_; // what the failure of the earlier arms has shown
  for (const auto& [pattern, body] : arms) {
    const auto* literal = pattern->tryAs<core::LiteralPattern>();
    const KindTest test =
        literal && subject ? asKindTest(*subject, literal->value).value_or(KindTest{}) : KindTest{};
    facts_ = unmatched;
    const Fit fit = match(*pattern, value);
    const bool isOpen =
        fit != Fit::Never && (!test.subject || assumeKinds(*test.subject, test.kinds));
    addBranch(branches, isOpen ? visit(*body) : estimates_.nothing());
    facts_ = unmatched;
    if (fit == Fit::Always ||
        (test.subject && !assumeKinds(*test.subject, KindSet::any() - test.kinds))) {
      break;
    }
    unmatched = facts_;
    if (literal && (kFalsey | Kind::True).has(literal->value.kind())) {
      value = estimates_.narrow(value, KindSet::any() - literal->value.kind());
    }
  }
  facts_ = branches.after;
}

// Only mutable variables carry anything from one turn to the next. If one grows, the frame is run
// again, and so one turn is enough here.
const Estimate* Interpreter::visitFor(const core::For& loop) {
  const Estimate* source = visit(*loop.collection);
  const auto part = [&](KindSet kinds) { return estimates_.narrow(source, kinds); };
  const Estimate* item =
      estimates_.join(part({Kind::Array, Kind::Application})->items, part(Kind::Set)->keys);
  if (const Estimate* map = part(Kind::Map); !map->items->isNothing()) {
    item = estimates_.join(item, estimates_.ofItems(Kind::Array, {map->keys, map->items}));
  }
  if (source->kinds.has(Kind::String)) {
    item = estimates_.join(item, estimates_.of(Kind::Char));
  }
  if (source->kinds.has(Kind::Bytes)) {
    item = estimates_.join(item, estimates_.of(Kind::Int));
  }
  item = estimates_.join(item, apply(source, {estimates_.of(Kind::Symbol)}, loop));

  const Fact* before = facts_;
  if (match(*loop.pattern, item) != Fit::Never) {
    visit(*loop.body);
  }
  facts_ = before;
  return source->isNothing() ? source : estimates_.of(Kind::Nil);
}

const Estimate* Interpreter::makeClosure(const core::Lambda& lambda) {
  const Callee* closure = solver_.intern(Callee{Callee::Sort::Closure, &lambda, &frame_, facts_});
  frame_.trace.closures.push_back(closure);
  return estimates_.ofCallee(closure);
}

void Interpreter::bind(const core::Variable& variable, const Estimate* value) {
  Store& store = solver_.ownStore(variable, frame_);
  if (variable.isMutable) {
    solver_.widen(store, value);
  } else {
    solver_.replace(store, value);
  }
}

} // namespace pavo::lint
