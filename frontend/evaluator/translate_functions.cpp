// Functions and calls. A closure is flat: it copies the variables that it uses.
#include "frontend/core/build.h"
#include "frontend/evaluator/translator.h"
#include "runtime/control/call.h"
#include "runtime/control/errors.h"
#include "runtime/memory/stack_wipe.h"
#include "runtime/system/call_stack.h"

#include <algorithm>

namespace pavo::evaluator {

// What all closures of one `fn` share. The arguments arrive in the first slots.
struct Procedure {
  Evaluator* evaluator = nullptr;
  const Routine* routine = nullptr; // apart, so that a stale activation keeps no code alive
  Word parameterCount = 0;
  bool hasRest = false;
  std::uint32_t slotCount = 0;
  GcVector<std::pair<std::uint32_t, const Matcher*>> destructurings; // unless just a plain name
  GcVector<Location> captures;
  const Code* body = nullptr;
};

namespace {

// Its captures follow it.
struct EvaluatedClosure : NativeClosure {
  const Procedure* procedure;

  Value* captures() { return reinterpret_cast<Value*>(this + 1); }
  const Value* captures() const { return reinterpret_cast<const Value*>(this + 1); }
};

Value enter(const Value* arguments, Word count, const NativeClosure* self) {
  const auto& closure = static_cast<const EvaluatedClosure&>(*self);
  const Procedure& procedure = *closure.procedure;
  const Word fixed = procedure.parameterCount;
  if (count < fixed || (count > fixed && !procedure.hasRest)) {
    return errors::numArgs(fixed, count);
  }
  Frame frame{PAVO_STACK_VALUES(procedure.slotCount), closure.captures(), *procedure.evaluator};
  for (Word index = 0; index < procedure.slotCount; ++index) {
    frame.slots[index] = index < fixed ? arguments[index].shared() : Value{};
  }
  if (procedure.hasRest) {
    frame.slots[fixed] = core::collect(Kind::Array, {arguments + fixed, count - fixed});
  }
  releaseArguments({arguments, count});
  if (Supervisor* supervisor = frame.evaluator.supervisor; supervisor && !supervisor->step()) {
    return Value::nil().thrown();
  }
  frame.evaluator.activations.enter(*procedure.routine);
  for (const auto& [slot, destructure] : procedure.destructurings) {
    if (const Value outcome = (*destructure)(frame, readFrom(frame.slots[slot], true));
        outcome.isThrown()) {
      return outcome;
    }
  }
  return (*procedure.body)(frame);
}

EvaluatedClosure* newClosure(const Procedure& procedure) {
  // A pointer to no captures must not point at the next object, and keep that alive.
  const std::size_t captureBytes =
      std::max<std::size_t>(1, procedure.captures.size() * sizeof(Value));
  void* memory = allocate(sizeof(EvaluatedClosure) + captureBytes);
  return new (memory)
      EvaluatedClosure{{{nativeEntry(), procedure.parameterCount}, enter}, &procedure};
}

void capture(EvaluatedClosure& closure, const Frame& frame) {
  std::ranges::transform(closure.procedure->captures, closure.captures(),
                         [&](Location location) { return location.in(frame); });
}

// Gives a request for the call, or a thrown value.
const Code* callRequest(const Code* callee, GcVector<const Code*> codes, const core::Call& node) {
  return Code::of([callee, codes = std::move(codes), origin = node.origin](Frame& frame) {
    const Value function = (*callee)(frame);
    if (function.isThrown()) {
      return function;
    }
    const std::span<Value> arguments(PAVO_STACK_VALUES(codes.size()), codes.size());
    if (const Value failure = runAll(codes, frame, arguments.data()); failure.isThrown()) {
      return failure;
    }
    frame.evaluator.activations.moveTo(origin);
    return function.is(Kind::Function) ? tailCall(function, arguments)
                                       : errors::type(Kind::Function, function);
  });
}

// The caller's frame lasts as long as the call, and would otherwise have a place to save the
// request in. That is seldom written, so it would show the collector what earlier frames have left.
[[gnu::noinline]] Value afterWiping(const StackWiper& wiper, Value request) {
  wiper.wipeIfDue();
  return request;
}

// The frame that gathered the arguments is gone by the time of the call, so they can die in it.
const Code* served(const Code* request) {
  return Code::of([request, wiper = StackWiper()](Frame& frame) {
    const Value outcome = afterWiping(wiper, (*request)(frame));
    return frame.evaluator.activations.during([&] { return serve(outcome); }).shared();
  });
}

} // namespace

std::uint32_t Translator::newSlot(const core::Variable* variable) {
  if (variable) {
    locations_[variable] = {false, nextSlot_};
    lastReads_.noteBinding(*variable);
  }
  slotCount_ = std::max(slotCount_, nextSlot_ + 1);
  return nextSlot_++;
}

Location Translator::locate(const core::Variable& variable) {
  if (const auto found = locations_.find(&variable); found != locations_.end()) {
    const Location place = found->second;
    return place.isCaptured ? place : Location{false, place.index, lastReads_.noteRead(variable)};
  }
  const Location location{true, static_cast<std::uint32_t>(captures_.size())};
  captures_.push_back(enclosing_->locate(variable));
  return locations_[&variable] = location;
}

const Procedure* Translator::translateProcedure(const core::Lambda& lambda) {
  Translator inner(evaluator_, this);
  auto* procedure = gcNew<Procedure>();
  procedure->evaluator = &evaluator_;
  inner.title_ = lambda.isLoop ? title_ : lambda.name != nullptr ? lambda.name->text() : "fn";
  procedure->routine = gcNew<Routine>(inner.title_, lambda.origin, lambda.isLoop);
  procedure->parameterCount = lambda.parameters.size();
  procedure->hasRest = lambda.rest != nullptr;

  GcVector<core::Pattern*> parameters = lambda.parameters;
  if (lambda.rest) {
    parameters.push_back(lambda.rest);
  }
  GcVector<std::uint32_t> destructured;
  for (const core::Pattern* parameter : parameters) {
    const auto* binder = parameter->tryAs<core::BinderPattern>();
    if (binder && !binder->inner && !(binder->variable && binder->variable->isMutable)) {
      inner.newSlot(binder->variable);
    } else {
      destructured.push_back(inner.newSlot(nullptr));
    }
  }
  for (const std::uint32_t slot : destructured) {
    const core::Pattern& pattern = *parameters[slot];
    procedure->destructurings.emplace_back(slot,
                                           inner.translateDestructuring(pattern, pattern.origin));
  }
  procedure->body = inner.translate(*lambda.body, Position::Tail);
  procedure->slotCount = inner.slotCount_;
  procedure->captures = std::move(inner.captures_);
  return procedure;
}

const Code* Translator::translateLambda(const core::Lambda& lambda) {
  return Code::of([procedure = translateProcedure(lambda)](Frame& frame) {
    EvaluatedClosure* closure = newClosure(*procedure);
    capture(*closure, frame);
    return makeFunction(closure);
  });
}

const Code* Translator::translateFunctions(const core::DefineFunctions& definition) {
  GcVector<std::pair<const Matcher*, const Procedure*>> functions;
  for (const auto& [variable, lambda] : definition.functions) {
    functions.emplace_back(translateBinding(*variable), nullptr);
  }
  for (std::size_t index = 0; index < functions.size(); ++index) {
    functions[index].second = translateProcedure(*definition.functions[index].second);
  }
  // All are bound before any captures, since they may capture one another.
  return Code::of([functions = std::move(functions)](Frame& frame) {
    const std::span<Value> made(PAVO_STACK_VALUES(functions.size()), functions.size());
    for (std::size_t index = 0; index < made.size(); ++index) {
      const auto& [bind, procedure] = functions[index];
      made[index] = makeFunction(newClosure(*procedure));
      (*bind)(frame, made[index]);
    }
    for (const Value function : made) {
      capture(*function.as<EvaluatedClosure>(), frame);
    }
    return Value::nil();
  });
}

const Code* Translator::translateCall(const core::Call& call, Position position) {
  const auto* reference = call.callee->tryAs<core::BuiltinRef>();
  if (reference && !evaluator_.replaces(*reference->builtin) &&
      !reference->builtin->has(Builtin::Constant) && !reference->builtin->has(Builtin::Calls)) {
    return translateBuiltinCall(call, *reference->builtin);
  }
  const Code* callee = translate(*call.callee, Position::Inner);
  const Code* request = callRequest(callee, translateAll(call.arguments), call);
  return position == Position::Tail ? request : served(request);
}

const Code* Translator::translateBuiltinCall(const core::Call& call, const Builtin& callee) {
  const bool needsSite = callee.has(Builtin::NeedsSite) && !evaluator_.isGuest;
  return Code::of([function = callee.function, codes = translateAll(call.arguments),
                   origin = call.origin, needsSite](Frame& frame) {
    Value* arguments = PAVO_STACK_VALUES(codes.size());
    if (const Value failure = runAll(codes, frame, arguments); failure.isThrown()) {
      return failure;
    }
    frame.evaluator.activations.moveTo(origin);
    if (needsSite) {
      pavo_site = origin;
    }
    return function(arguments, codes.size(), nullptr).shared();
  });
}

} // namespace pavo::evaluator
