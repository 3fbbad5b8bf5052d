#include "frontend/expander/compile_time.h"

#include "frontend/expander/body.h"
#include "frontend/expander/builtin_cost.h"
#include "frontend/expander/limits.h"
#include "frontend/expander/sandbox.h"
#include "frontend/expander/session.h"
#include "runtime/collections/order.h"
#include "runtime/collections/origin.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/control/call.h"
#include "runtime/memory/collector.h"
#include "runtime/system/start.h"

#include <algorithm>

namespace pavo::expander {
namespace {

constexpr Value kStopped = Value::nil().thrown();
constexpr Int kStepsBetweenMemoryChecks = 4096;

std::size_t stackFloorFromHere() {
  const std::size_t left = stackLeft();
  return left - std::min(limits::kMacroStackBytes, left / 2);
}

std::size_t heapLimitFromHere() {
  return collectorStatistics().bytesInUse + limits::kMacroHeapBytes;
}

std::optional<Value> field(Value map, std::string_view key) {
  return map.is(Kind::Map) ? sorted::find(map, keyword(key)) : std::nullopt;
}

} // namespace

// It has the builtin's serial number, so the two are equal, and sort alike.
struct CompileTime::StandIn : NativeClosure {
  CompileTime* compileTime;
  const Builtin* builtin;

  static Value enter(const Value* arguments, Word count, const NativeClosure* self) {
    const auto& standIn = static_cast<const StandIn&>(*self);
    return standIn.compileTime->callBuiltin(*standIn.builtin, {arguments, count});
  }
};

template <DiagnosticKind TheKind, class... Arguments>
Diagnostic& CompileTime::fail(const Arguments&... arguments) {
  running_->hasFailed = true;
  const Expansion& expansion = running_->expansion;
  Diagnostic& error = session_.report<TheKind>(expansion.call, spell(expansion.name), arguments...);
  session_.addNote(error, evaluator_.activations.site(), "it happened here");
  return error;
}

void CompileTime::declare(const core::Variable& variable, Definition definition) {
  definitions_.emplace(&variable, definition);
}

std::optional<Value> CompileTime::run(Expansion& expansion, Forms operands, const Scope& scope) {
  // A macro that another one needs on demand shares its limits.
  Activation activation{expansion, scope, running_ ? running_->stackFloor : stackFloorFromHere(),
                        running_ ? running_->heapLimit : heapLimitFromHere()};
  Activation* const outer = std::exchange(running_, &activation);
  const core::Lambda* transformer = expansion.macro->transformer;
  Value& function = transformers_[transformer];
  if (function.is(Kind::Nil)) {
    function = evaluator_.run(*transformer);
  }
  const Value result = call(function, operands).shared();
  if (result.isThrown() && !activation.hasFailed) {
    reportThrow(result.caught());
  }
  running_ = outer;
  return activation.hasFailed ? std::nullopt : std::optional(result);
}

// A macro explains a misuse by throwing {:tag :err-syntax, :message "...", :form part}.
void CompileTime::reportThrow(Value thrown) {
  const Value tag = field(thrown, "tag").value_or(Value::nil());
  const Value message = field(thrown, "message").value_or(Value::nil());
  if (!isKeyword(tag, "err-syntax") || !message.is(Kind::String)) {
    fail<DiagnosticKind::MacroThrew>(abbreviate(thrown));
    return;
  }
  running_->hasFailed = true;
  const Value part = field(thrown, "form").value_or(Value::nil());
  const bool isTemplate = session_.hygiene.historyOf(originOf(part)).isTemplate;
  running_->scope.report<DiagnosticKind::Malformed>(isTemplate ? Value::nil() : part,
                                                    spell(running_->expansion.name),
                                                    text::toStdString(message));
}

bool CompileTime::charge(Int steps) {
  if (running_->hasFailed || !running_->scope.charge(steps)) {
    running_->hasFailed = true;
    return false;
  }
  if (stackLeft() < running_->stackFloor) {
    fail<DiagnosticKind::MacroRecursionLimit>().withHint(fmt::format(
        "compile-time code has at most {} MB of stack, and a call in tail position takes none",
        limits::kMacroStackBytes / limits::kMegabyte));
    session_.hasReachedLimit = true;
    return false;
  }
  return (stepsUntilMemoryCheck_ -= steps) > 0 || checkMemory(0);
}

bool CompileTime::checkMemory(Int bytesWanted) {
  stepsUntilMemoryCheck_ = kStepsBetweenMemoryChecks;
  if (collectorStatistics().bytesInUse + bytesWanted <= running_->heapLimit) {
    return true;
  }
  fail<DiagnosticKind::MacroMemoryLimit>(limits::kMacroHeapBytes / limits::kMegabyte);
  session_.hasReachedLimit = true;
  return false;
}

bool CompileTime::allows(const Builtin& builtin, std::span<const Value> arguments) {
  return charge(stepsFor(builtin, arguments, running_->scope.budget->steps));
}

Value CompileTime::valueOf(const Builtin& builtin) {
  if (builtin.has(Builtin::Constant)) {
    return callBuiltin(builtin, {});
  }
  Value& value = standIns_[&builtin];
  if (value.is(Kind::Nil)) {
    const NativeClosure closure{{nativeEntry(), builtin.fewestArguments}, StandIn::enter};
    value = Value::object(builtinValue(builtin).tag, gcNew<StandIn>(closure, this, &builtin));
  }
  return value;
}

Value CompileTime::callBuiltin(const Builtin& builtin, std::span<const Value> arguments) {
  if (builtin.has(Builtin::External)) {
    fail<DiagnosticKind::MacroEffect>(builtin.effectName())
        .withHint("a macro has no effects itself, but the code that it gives may");
    return kStopped;
  }
  if (!allows(builtin, arguments)) {
    return kStopped;
  }
  if (builtin.accepts(arguments.size())) {
    switch (builtin.id) {
    case BuiltinId::IdValue:
      return idValue(builtin, arguments);
    case BuiltinId::IdBeside:
      return idBeside(builtin, arguments);
    case BuiltinId::Eval:
      if (arguments.size() == 1 || arguments[1].is(Kind::Map)) {
        return eval(arguments[0], arguments.size() > 1 ? arguments[1] : Value::empty(Kind::Map));
      }
      break;
    case BuiltinId::Expand:
      return expandCode(arguments[0], session_, *running_->scope.budget);
    case BuiltinId::Diverge:
      fail<DiagnosticKind::MacroDiverged>(abbreviate(arguments[0]));
      return kStopped;
    default:
      break;
    }
  }
  const Value result = builtin.function(arguments.data(), arguments.size(), nullptr).shared();
  if (const Int steps = stepsAfter(builtin, arguments, result); steps > 0 && !charge(steps)) {
    return kStopped;
  }
  // Sharing can make a collection far larger than memory, which the next builtin might walk.
  const bool isLarge = result.isCollection() && countOf(result) > kStepsBetweenMemoryChecks;
  return !isLarge || checkMemory(countOf(result)) ? result : kStopped;
}

// At run time no name has a definition, so the builtin itself gives every failure.
Value CompileTime::idValue(const Builtin& builtin, std::span<const Value> arguments) {
  if (!charge(limits::kStepsPerAtom)) {
    return kStopped;
  }
  Value name = arguments[0];
  if (isName(name)) {
    name = originOf(name) != 0 ? name : withOrigin(name, originOf(running_->expansion.name));
    const Binding* binding = running_->scope.resolve(name);
    if (binding && binding->variable && binding->variable->isToplevel) {
      return evaluator_.read(evaluator_.global(*binding->variable));
    }
    const bool isDoubtful = !binding && session_.doubtfulNames.contains(nameOf(name));
    if (isDoubtful || (binding && binding->role == Binding::Role::Broken)) {
      running_->hasFailed = true;
      return kStopped;
    }
  }
  return builtin.function(arguments.data(), arguments.size(), nullptr).shared();
}

Value CompileTime::idBeside(const Builtin& builtin, std::span<const Value> arguments) {
  const Value made = builtin.function(arguments.data(), arguments.size(), nullptr);
  if (made.isThrown() || originOf(arguments[0]) == 0) {
    return made;
  }
  if (!charge(limits::kStepsPerForm)) {
    return kStopped;
  }
  return session_.hygiene.beside(arguments[0], nameOf(made), running_->expansion.macro->authors);
}

// The form shares the macro's evaluator, and with it every limit.
Value CompileTime::eval(Value form, Value bindings) {
  return prepareCode(form, bindings, session_, *running_->scope.budget).run(evaluator_);
}

void CompileTime::forgetMacrosFrom(OriginId first) {
  std::erase_if(transformers_, [&](const auto& entry) { return entry.first->origin >= first; });
  evaluator_.activations.clear();
}

bool CompileTime::define(const core::Variable& variable) {
  const auto found = definitions_.find(&variable);
  PendingFunction* function = found != definitions_.end() ? found->second.function : nullptr;
  if (found == definitions_.end() ||
      (function && function->state == PendingFunction::State::Expanding)) {
    Diagnostic& error = session_.report<DiagnosticKind::UnfinishedDefinition>(
        running_->expansion.call, variable.name->text());
    session_.addNote(error, variable.origin, "it is defined here");
    running_->hasFailed = true;
    return false;
  }
  const core::Expr* statement = found->second.statement;
  if (function) {
    function->expand();
    statement = function->state == PendingFunction::State::Expanded ? function->lambda : nullptr;
  }
  const Value outcome = statement && charge(1) ? evaluator_.run(*statement) : kStopped;
  if (outcome.isThrown()) {
    if (statement && !running_->hasFailed) {
      fail<DiagnosticKind::DefinitionThrew>(variable.name->text(), abbreviate(outcome.caught()));
    }
    definitions_[&variable] = {};
    running_->hasFailed = true;
    return false;
  }
  if (function) {
    evaluator_.global(variable) = {&variable, outcome, true};
  }
  return true;
}

void CompileTime::noteEqualKeys(Kind kind, std::span<const Value> items) {
  GcVector<Value> keys;
  for (std::size_t index = 0; index < items.size(); index += kind == Kind::Map ? 2 : 1) {
    keys.push_back(items[index]);
  }
  std::ranges::sort(keys, [](Value left, Value right) { return compare(left, right) < 0; });
  for (std::size_t index = 1; index < keys.size(); ++index) {
    if (equal(keys[index - 1], keys[index])) {
      noteEqualForms(keys[index], keys[index - 1]);
    }
  }
}

void CompileTime::noteEqualForms(Value kept, Value lost) {
  if (!charge(limits::kStepsPerAtom)) {
    return;
  }
  if (kept.is(Kind::Identifier) && originOf(kept) != originOf(lost)) {
    running_->expansion.mergedNames.emplace_back(kept, lost);
  } else if (isCompound(kept)) {
    const GcVector<Value> keptItems = itemsOf(kept);
    const GcVector<Value> lostItems = itemsOf(lost);
    for (std::size_t index = 0; index < keptItems.size(); ++index) {
      noteEqualForms(keptItems[index], lostItems[index]);
    }
  }
}

} // namespace pavo::expander
