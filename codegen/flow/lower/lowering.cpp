#include "codegen/flow/lower/lowering.h"

#include "codegen/flow/passes/passes.h"
#include "frontend/core/externs.h"
#include "runtime/collections/cursor.h"

#include <algorithm>
#include <ranges>

namespace pavo::flow {

using core::ExprKind;
using Way = Destination::Way;

namespace {

bool branches(const core::Expr& expression) {
  return expression.kind == ExprKind::If || expression.kind == ExprKind::Case ||
         expression.kind == ExprKind::Try || expression.kind == ExprKind::Throw;
}

// The builtin that `call` calls, if that can do without a general call.
const Builtin* directBuiltin(const core::Call& call) {
  const auto* reference = call.callee->tryAs<core::BuiltinRef>();
  if (reference == nullptr) {
    return nullptr;
  }
  const Builtin& builtin = *reference->builtin;
  const bool isDirect = !builtin.has(Builtin::Constant) && builtin.accepts(call.arguments.size()) &&
                        (!builtin.has(Builtin::Calls) || builtin.has(Builtin::Iterates));
  return isDirect ? &builtin : nullptr;
}

bool holdsCatchingBuiltin(Value value) {
  if (KindSet::compounds().has(value.kind())) {
    Cursor cursor(value);
    return std::ranges::any_of(std::views::iota(Int{0}, countOf(value)), [&](Int position) {
      return holdsCatchingBuiltin(cursor.item(position)) ||
             (value.is(Kind::Map) && holdsCatchingBuiltin(cursor.value(position)));
    });
  }
  const Builtin* builtin = asBuiltin(value);
  return builtin != nullptr && builtin->has(Builtin::Catches);
}

// Whether C gets a function that it can call. Its throw is then caught, to go on later.
bool handsFunctionToC(const core::Call& call) {
  if (const auto callee = core::declarationIn(call, BuiltinId::CCall)) {
    return std::ranges::any_of(callee->type().parameters(), [](foreign::Type parameter) {
      return parameter.is(foreign::Shape::Function);
    });
  }
  const Builtin* builtin = directBuiltin(call);
  return builtin != nullptr && builtin->has(Builtin::Foreign) && builtin->has(Builtin::Catches);
}

void lowerArms(Lowering& lowering, Operand subject, const GcVector<core::Arm>& arms, Block* noMatch,
               Destination destination) {
  std::vector<const core::Pattern*> patterns;
  for (const core::Arm& arm : arms) {
    patterns.push_back(arm.pattern);
  }
  const DebugVariable* outer = lowering.scope;
  lowerMatch(lowering, subject, patterns, noMatch, [&](std::size_t index) {
    lowering.lower(*arms[index].body, destination);
    lowering.scope = outer;
  });
}

} // namespace

void lower(Program& program, const core::Program& source, const Options& options) {
  program.functions = {program.newFunction(nullptr)};
  program.toplevel().isToplevel = true;
  program.inlinedOrigins.keepIn(options.sources);
  program.linkage = source.linkage;
  Lowering::Variables variables;
  Describer describer(options.debugSources, !options.optimise);
  Lowering(program, program.toplevel(), variables, describer, options.isBigEndian)
      .lowerToplevel(source);
  removeDeadCode(program);
}

void Lowering::lowerToplevel(const core::Program& source) {
  for (const core::Expr* statement : source.statements) {
    lowerStatement(*statement);
    add(Op::Boundary, nullptr);
  }
  deliver(Value::nil(), {});
}

Variable* Lowering::declare(const core::Variable& variable) {
  Variable* declared = program().newVariable(function());
  declared->name = variable.name;
  declared->origin = variable.origin;
  declared->isMutable = variable.isMutable;
  return variables_[&variable] = declared;
}

void Lowering::bind(const core::Variable& variable, Operand value) {
  describer_.noteBinding(*this, variable, *add(Op::Copy, declare(variable), {value}).result);
}

Operand Lowering::constant(Value value) {
  program().constants.push_back(value);
  program().hasCatchingBuiltin |= holdsCatchingBuiltin(value);
  return value;
}

void Lowering::deliver(Operand value, Destination destination) {
  switch (destination.way) {
  case Way::Return:
    add(Op::Return, nullptr, {value});
    break;
  case Way::Pass:
    jump(destination.block, {value});
    break;
  case Way::Discard:
    jump(destination.block);
    break;
  case Way::Test:
    branch(value, destination.block, destination.ifFalsey).likelihood = destination.likelihood;
    break;
  }
}

void Lowering::lowerStatement(const core::Expr& statement) {
  if (!branches(statement) && statement.kind != ExprKind::Block) {
    lower(statement);
    return;
  }
  Block* after = newBlock();
  lower(statement, {Way::Discard, after});
  continueIn(after);
}

Operand Lowering::lowerThroughJoin(const core::Expr& expression) {
  Block* join = newBlock(1);
  lower(expression, {Way::Pass, join});
  continueIn(join);
  return join->parameters[0];
}

Operand Lowering::lower(const core::Expr& expression) {
  origin = expression.origin;
  switch (expression.kind) {
  case ExprKind::Constant:
    return constant(expression.as<core::Constant>().value);
  case ExprKind::BuiltinRef:
    return lowerBuiltin(*expression.as<core::BuiltinRef>().builtin);
  case ExprKind::VariableRef: {
    Variable* variable = variables_.at(expression.as<core::VariableRef>().variable);
    describer_.noteRead(*this, *variable);
    return variable->isMutable ? compute(Op::Copy, {variable}).result : variable;
  }
  case ExprKind::Assign: {
    const auto& assignment = expression.as<core::Assign>();
    const Operand value = lower(*assignment.value);
    origin = expression.origin;
    add(Op::Assign, variables_.at(assignment.variable), {value});
    describer_.noteAssignment(*this, *variables_.at(assignment.variable));
    return Value::nil();
  }
  case ExprKind::Collection: {
    const auto& collection = expression.as<core::Collection>();
    std::vector<Operand> items = lowerAll(collection.items);
    origin = expression.origin;
    return makeCollection(collection.collectionKind, std::move(items));
  }
  case ExprKind::Define: {
    const auto& definition = expression.as<core::Define>();
    const Operand value = lower(*definition.value);
    lowerDestructuring(*this, value, *definition.pattern, expression.origin);
    return Value::nil();
  }
  case ExprKind::DefineFunctions: {
    const auto& functions = expression.as<core::DefineFunctions>().functions;
    for (const auto& [variable, lambda] : functions) {
      declare(*variable);
    }
    for (const auto& [variable, lambda] : functions) {
      lowerFunction(*lambda, variables_.at(variable));
    }
    return Value::nil();
  }
  case ExprKind::Lambda: {
    Variable* result = program().newVariable(function());
    lowerFunction(expression.as<core::Lambda>(), result);
    return result;
  }
  case ExprKind::Call:
    return lowerCall(expression.as<core::Call>());
  case ExprKind::For: {
    const DebugVariable* outer = scope;
    lowerFor(*this, expression.as<core::For>());
    scope = outer;
    return Value::nil();
  }
  case ExprKind::Block:
  case ExprKind::If:
  case ExprKind::Case:
  case ExprKind::Throw:
  case ExprKind::Try:
    break;
  }
  return lowerThroughJoin(expression);
}

void Lowering::lower(const core::Expr& expression, Destination destination) {
  const DebugVariable* outer = scope;
  lowerInOwnScope(expression, destination);
  scope = outer;
}

void Lowering::lowerInOwnScope(const core::Expr& expression, Destination destination) {
  origin = expression.origin;
  if (const auto* block = expression.tryAs<core::Block>()) {
    if (block->statements.empty()) {
      return deliver(Value::nil(), destination);
    }
    for (const core::Expr* statement :
         std::span(block->statements).first(block->statements.size() - 1)) {
      lowerStatement(*statement);
    }
    return lower(*block->statements.back(), destination);
  }
  if (const auto* conditional = expression.tryAs<core::If>()) {
    return lowerIf(*conditional, destination);
  }
  if (const auto* attempt = expression.tryAs<core::Try>()) {
    return lowerTry(*attempt, destination);
  }
  if (const auto* match = expression.tryAs<core::Case>()) {
    const Operand subject = lower(*match->subject);
    origin = expression.origin;
    return lowerArms(*this, subject, match->arms, newNoMatchBlock(subject), destination);
  }
  if (const auto* thrower = expression.tryAs<core::Throw>()) {
    const Operand value = lower(*thrower->value);
    origin = expression.origin;
    add(Op::Throw, nullptr, {value});
    return;
  }
  const auto* call = expression.tryAs<core::Call>();
  if (call != nullptr && destination.way == Way::Return && directBuiltin(*call) == nullptr &&
      !core::declarationIn(*call, BuiltinId::CCall)) {
    add(Op::TailCall, nullptr, lowerCalleeAndArguments(*call));
    return;
  }
  deliver(lower(expression), destination);
}

void Lowering::lowerIf(const core::If& conditional, Destination destination) {
  Block* then = newBlock();
  Block* otherwise = newBlock();
  lower(*conditional.test, {Way::Test, then, otherwise, conditional.likelihood});
  continueIn(then);
  lower(*conditional.then, destination);
  continueIn(otherwise);
  lower(*conditional.otherwise, destination);
}

void Lowering::lowerTry(const core::Try& attempt, Destination destination) {
  Block* succeeded = newBlock(1);
  Block* failed = newBlock();
  Block* outerHandler = std::exchange(handler, failed);
  Block* body = newBlock();
  jump(body);
  continueIn(body);
  lower(*attempt.body, {Way::Pass, succeeded});
  handler = outerHandler;
  continueIn(succeeded);
  deliver(succeeded->parameters[0], destination);

  origin = attempt.origin;
  continueIn(failed);
  Variable* thrown = compute(Op::Catch).result;
  Variable* site = compute(Op::CaughtSite).result;
  Block* unhandled = newBlock();
  lowerArms(*this, thrown, attempt.handlers, unhandled, destination);
  continueIn(unhandled);
  add(Op::Throw, nullptr, {thrown, site});
}

Operand Lowering::lowerBuiltin(const Builtin& builtin) {
  if (!builtin.has(Builtin::Constant)) {
    return constant(builtinValue(builtin));
  }
  if (builtin.id == BuiltinId::Endianess) {
    return keyword(isBigEndian_ ? "be" : "le");
  }
  if (builtin.has(Builtin::Effect)) {
    return safePrimitive(builtin.id, {});
  }
  return constant(builtin.function(nullptr, 0, nullptr).shared());
}

void Lowering::lowerFunction(const core::Lambda& lambda, Variable* result) {
  Function& inner = *program().newFunction(&function());
  inner.name = lambda.name;
  inner.origin = lambda.origin;
  inner.isDefn = lambda.isDefn;
  inner.loopOwner = lambda.isLoop ? function().titleInReports() : "";
  inner.arity = lambda.parameters.size();
  inner.hasRest = lambda.rest != nullptr;
  origin = lambda.origin;
  add(Op::MakeFunction, result).function = &inner;

  Lowering body(program(), inner, variables_, describer_, isBigEndian_);
  body.scope = scope;
  for (std::size_t index = 0; index < inner.arity + (inner.hasRest ? 1 : 0); ++index) {
    const core::Pattern& pattern = index < inner.arity ? *lambda.parameters[index] : *lambda.rest;
    inner.parameters().push_back(program().newVariable(inner));
    lowerDestructuring(body, inner.parameters().back(), pattern, pattern.origin);
    if (const auto* binder = pattern.tryAs<core::BinderPattern>(); binder && binder->variable) {
      describer_.noteParameter(*variables_.at(binder->variable), lambda, index + 1);
    }
  }
  body.lower(*lambda.body, {});
}

std::vector<Operand> Lowering::lowerAll(const GcVector<core::Expr*>& expressions) {
  std::vector<Operand> operands;
  for (const core::Expr* expression : expressions) {
    operands.push_back(lower(*expression));
  }
  return operands;
}

std::vector<Operand> Lowering::lowerCalleeAndArguments(const core::Call& call) {
  const Operand callee = lower(*call.callee);
  std::vector<Operand> operands = lowerAll(call.arguments);
  operands.insert(operands.begin(), callee);
  origin = call.origin;
  return operands;
}

Operand Lowering::lowerCall(const core::Call& call) {
  if (handsFunctionToC(call)) {
    program().hasCallbacks = program().hasCatchingBuiltin = true;
  }
  const Builtin* builtin = directBuiltin(call);
  if (builtin == nullptr) {
    Variable* result = compute(Op::Call, lowerCalleeAndArguments(call)).result;
    describer_.noteCall(*this);
    return result;
  }
  std::vector<Operand> arguments = lowerAll(call.arguments);
  origin = call.origin;
  if (builtin->has(Builtin::Iterates)) {
    lowerIteration(*this, *builtin, arguments[0], arguments[1]);
    describer_.noteCall(*this);
    return Value::nil();
  }
  return primitive(*builtin, std::move(arguments));
}

} // namespace pavo::flow
