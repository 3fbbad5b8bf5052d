// Variables, collections and plain control flow.
#include "frontend/core/build.h"
#include "frontend/evaluator/translator.h"
#include "runtime/collections/branch.h"
#include "runtime/memory/stack_wipe.h"

namespace pavo::evaluator {
namespace {

// One that is not the last of its block.
struct Statement {
  const Code* code;
  // The slots of the variables whose scope ends with it.
  std::uint32_t firstDeadSlot;
  std::uint32_t endSlot;
  StackWiper wiper{};
};

const Code* constant(Value value) {
  return Code::of([value](Frame&) { return value; });
}

// Sorting a literal's keys is as much work as searching for each of them.
bool allowsKeys(Supervisor& supervisor, Kind kind, std::span<const Value> items) {
  for (std::size_t index = 0; index < items.size(); index += kind == Kind::Map ? 2 : 1) {
    const Value arguments[] = {Value::empty(Kind::Set), items[index]};
    if (!supervisor.allows(builtin(BuiltinId::SetContains), arguments)) {
      return false;
    }
  }
  return true;
}

} // namespace

const Code* Translator::translate(const core::Expr& expression, Position position) {
  switch (expression.kind) {
  case core::ExprKind::Constant: {
    const auto& node = expression.as<core::Constant>();
    return constant(evaluator_.isAtCompileTime() ? node.compileTimeValue.value_or(node.value)
                                                 : node.value);
  }
  case core::ExprKind::BuiltinRef:
    return translateBuiltin(*expression.as<core::BuiltinRef>().builtin, expression.origin);
  case core::ExprKind::VariableRef:
    return translateRead(*expression.as<core::VariableRef>().variable);
  case core::ExprKind::Assign:
    return translateAssign(expression.as<core::Assign>());
  case core::ExprKind::Collection:
    return translateCollection(expression.as<core::Collection>());
  case core::ExprKind::If:
    return translateIf(expression.as<core::If>(), position);
  case core::ExprKind::Block:
    return translateBlock(expression.as<core::Block>(), position);
  case core::ExprKind::Define:
    return translateDefine(expression.as<core::Define>());
  case core::ExprKind::DefineFunctions:
    return translateFunctions(expression.as<core::DefineFunctions>());
  case core::ExprKind::Lambda:
    return translateLambda(expression.as<core::Lambda>());
  case core::ExprKind::Call:
    return translateCall(expression.as<core::Call>(), position);
  case core::ExprKind::Case:
    return translateCase(expression.as<core::Case>(), position);
  case core::ExprKind::Throw:
    return translateThrow(expression.as<core::Throw>());
  case core::ExprKind::Try:
    return translateTry(expression.as<core::Try>(), position);
  case core::ExprKind::For:
    return translateFor(expression.as<core::For>());
  }
  __builtin_unreachable();
}

GcVector<const Code*> Translator::translateAll(const GcVector<core::Expr*>& expressions) {
  GcVector<const Code*> codes;
  codes.reserve(expressions.size());
  for (const core::Expr* expression : expressions) {
    codes.push_back(translate(*expression, Position::Inner));
  }
  return codes;
}

const Code* Translator::translateBuiltin(const Builtin& builtin, OriginId origin) {
  Supervisor* supervisor = evaluator_.replaces(builtin) ? evaluator_.supervisor : nullptr;
  if (!builtin.has(Builtin::Constant)) {
    return constant(supervisor ? supervisor->valueOf(builtin) : builtinValue(builtin));
  }
  return Code::of([&builtin, supervisor, origin](Frame& frame) {
    frame.evaluator.activations.moveTo(origin);
    return supervisor ? supervisor->valueOf(builtin)
                      : builtin.function(nullptr, 0, nullptr).shared();
  });
}

const Code* Translator::translateRead(const core::Variable& variable) {
  if (variable.isToplevel) {
    return Code::of(
        [&global = evaluator_.global(variable), isLast = noteToplevelRead(variable)](Frame& frame) {
          return *isLast ? readFrom(global.value, true) : frame.evaluator.read(global);
        });
  }
  const Location location = locate(variable);
  if (variable.isMutable) {
    return Code::of([location](Frame& frame) { return *location.in(frame).as<Value>(); });
  }
  if (location.isCaptured) {
    return Code::of([index = location.index](Frame& frame) { return frame.captures[index]; });
  }
  return Code::of([index = location.index, isLast = location.isLastRead](Frame& frame) {
    return readFrom(frame.slots[index], *isLast);
  });
}

const bool* Translator::noteToplevelRead(const core::Variable& variable) {
  Translator* outermost = this;
  while (outermost->enclosing_ != nullptr) {
    outermost = outermost->enclosing_;
  }
  if (outermost != this || !seesWholeProgram_) {
    outermost->lastReads_.pin(variable);
  }
  return outermost->lastReads_.noteRead(variable);
}

const Code* Translator::translateAssign(const core::Assign& assign) {
  const Code* code = translate(*assign.value, Position::Inner);
  if (assign.variable->isToplevel) {
    return Code::of([code, &global = evaluator_.global(*assign.variable)](Frame& frame) {
      const Value value = (*code)(frame);
      if (value.isThrown()) {
        return value;
      }
      // At compile time its definition must have run, or it might yet undo this.
      if (const Value old = frame.evaluator.read(global); old.isThrown()) {
        return old;
      }
      global.value = value;
      return Value::nil();
    });
  }
  return Code::of([code, location = locate(*assign.variable)](Frame& frame) {
    const Value value = (*code)(frame);
    if (value.isThrown()) {
      return value;
    }
    *location.in(frame).as<Value>() = value;
    return Value::nil();
  });
}

const Code* Translator::translateCollection(const core::Collection& collection) {
  const Kind kind = collection.collectionKind;
  const bool watchesKeys =
      evaluator_.isAtCompileTime() && collection.isTemplate && kind >= Kind::Set;
  return Code::of([kind, watchesKeys, codes = translateAll(collection.items)](Frame& frame) {
    const std::span<Value> items(PAVO_STACK_VALUES(codes.size()), codes.size());
    if (const Value failure = runAll(codes, frame, items.data()); failure.isThrown()) {
      return failure;
    }
    Supervisor* supervisor = frame.evaluator.supervisor;
    if (supervisor && kind >= Kind::Set && !allowsKeys(*supervisor, kind, items)) {
      return Value::nil().thrown();
    }
    const Value result = core::collect(kind, items);
    if (watchesKeys && countOf(result) * (kind == Kind::Map ? 2 : 1) < std::ssize(items)) {
      supervisor->noteEqualKeys(kind, items);
    }
    return result;
  });
}

const Code* Translator::translateIf(const core::If& branch, Position position) {
  const Code* test = translate(*branch.test, Position::Inner);
  lastReads_.enterChoice();
  const Code* then = translate(*branch.then, position);
  lastReads_.nextArm();
  const Code* otherwise = translate(*branch.otherwise, position);
  lastReads_.leaveChoice();
  return Code::of([=](Frame& frame) {
    const Value outcome = (*test)(frame);
    if (outcome.isThrown()) {
      return outcome;
    }
    return (*(outcome.isTruthy() ? then : otherwise))(frame);
  });
}

const Code* Translator::translateBlock(const core::Block& block, Position position) {
  if (block.statements.empty()) {
    return constant(Value::nil());
  }
  const std::uint32_t firstSlot = nextSlot_;
  GcVector<Statement> leading;
  for (std::size_t index = 0; index + 1 < block.statements.size(); ++index) {
    const std::uint32_t slotsSoFar = std::exchange(slotCount_, nextSlot_);
    const Code* code = translate(*block.statements[index], Position::Inner);
    leading.push_back({code, nextSlot_, slotCount_});
    slotCount_ = std::max(slotCount_, slotsSoFar);
  }
  const Code* last = translate(*block.statements.back(), position);
  nextSlot_ = firstSlot;
  return Code::of([leading = std::move(leading), last](Frame& frame) {
    for (const Statement& statement : leading) {
      if (const Value value = (*statement.code)(frame); value.isThrown()) {
        return value;
      }
      std::fill(frame.slots + statement.firstDeadSlot, frame.slots + statement.endSlot, Value{});
      statement.wiper.wipeIfDue();
    }
    return (*last)(frame);
  });
}

const Code* Translator::translateThrow(const core::Throw& node) {
  const Code* code = translate(*node.value, Position::Inner);
  return Code::of([code, origin = node.origin](Frame& frame) {
    const Value value = (*code)(frame);
    return value.isThrown() ? value : frame.raise(value, origin);
  });
}

} // namespace pavo::evaluator
