// Patterns, and the forms that match them.
#include "frontend/evaluator/translator.h"
#include "runtime/collections/cursor.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/control/call.h"
#include "runtime/control/errors.h"
#include "runtime/memory/stack_wipe.h"
#include "runtime/value/identity.h"

namespace pavo::evaluator {
namespace {

constexpr Value kMatch = Value::boolean(true);
constexpr Value kNoMatch = Value::boolean(false);

bool isMatch(Value outcome) {
  return outcome.tag == kMatch.tag;
}

// `visit` gives a thrown value to stop the loop.
template <class Visit>
Value forEachItem(Value collection, const Visit& visit) {
  Cursor cursor(collection);
  for (Int index = 0, count = countOf(collection); index < count; ++index) {
    Value item = cursor.item(index);
    if (collection.is(Kind::Map)) {
      const Value entry[] = {item, cursor.value(index)};
      item = seq::fromItems(Kind::Array, entry);
    }
    if (const Value outcome = visit(item.shared()); outcome.isThrown()) {
      return outcome;
    }
  }
  return Value::nil();
}

template <class Visit>
Value forEachResult(Value iterator, Frame& frame, OriginId origin, const Visit& visit) {
  Activations& activations = frame.evaluator.activations;
  const Value end = makeSymbol();
  while (true) {
    activations.moveTo(origin);
    const Value item = activations.during([&] { return call(iterator, {&end, 1}); }).shared();
    if (item.isThrown()) {
      return item;
    }
    if (equal(item, end)) {
      return Value::nil();
    }
    if (const Value outcome = visit(item); outcome.isThrown()) {
      return outcome;
    }
  }
}

// Runs the code that `choose` gives, if it gives any, and else gives the result that it has set.
// `choose` has a frame of its own, so that the value that it matches does not outlive the match.
template <class Choose>
const Code* chosenBy(Choose choose) {
  const auto* chooser =
      Action<const Code*&>::of([choose = std::move(choose)](Frame& frame, const Code*& chosen) {
        Value result;
        chosen = choose(frame, result);
        return result;
      });
  return Code::of([chooser, wiper = StackWiper()](Frame& frame) {
    const Code* chosen = nullptr;
    if (const Value result = (*chooser)(frame, chosen); chosen == nullptr) {
      return result;
    }
    wiper.wipeIfDue();
    return (*chosen)(frame);
  });
}

} // namespace

const Matcher* Translator::translateBinding(const core::Variable& variable) {
  if (variable.isToplevel) {
    lastReads_.noteBinding(variable);
    return Matcher::of([&global = evaluator_.global(variable)](Frame&, Value value) {
      global.value = value;
      global.isDefined = true;
      return kMatch;
    });
  }
  const std::uint32_t slot = newSlot(&variable);
  if (variable.isMutable) {
    return Matcher::of([slot](Frame& frame, Value value) {
      frame.slots[slot] = Value::object(0, gcNew<Value>(value));
      return kMatch;
    });
  }
  return Matcher::of([slot](Frame& frame, Value value) {
    frame.slots[slot] = value;
    return kMatch;
  });
}

const Matcher* Translator::translatePattern(const core::Pattern& pattern) {
  if (const auto* binder = pattern.tryAs<core::BinderPattern>()) {
    return translateBinder(*binder);
  }
  if (const auto* sequence = pattern.tryAs<core::SequencePattern>()) {
    return translateSequence(*sequence);
  }
  if (const auto* map = pattern.tryAs<core::MapPattern>()) {
    return translateMap(*map);
  }
  if (const auto* literal = pattern.tryAs<core::LiteralPattern>()) {
    return Matcher::of([expected = literal->value](Frame&, Value value) {
      return Value::boolean(value.is(expected.kind()) && equal(value, expected));
    });
  }
  const auto& guard = pattern.as<core::GuardPattern>();
  const Matcher* inner = translatePattern(*guard.inner);
  lastReads_.enterBarrier();
  const Code* test = translate(*guard.test, Position::Inner);
  lastReads_.leaveBarrier();
  return Matcher::of([inner, test](Frame& frame, Value value) {
    Value outcome = (*inner)(frame, value);
    if (isMatch(outcome)) {
      outcome = (*test)(frame);
    }
    return outcome.isThrown() ? outcome : Value::boolean(outcome.isTruthy());
  });
}

const Matcher* Translator::translateBinder(const core::BinderPattern& binder) {
  const Matcher* bind = binder.variable ? translateBinding(*binder.variable)
                                        : Matcher::of([](Frame&, Value) { return kMatch; });
  if (!binder.inner) {
    return bind;
  }
  return Matcher::of([bind, inner = translatePattern(*binder.inner)](Frame& frame, Value value) {
    (*bind)(frame, value);
    return (*inner)(frame, value);
  });
}

const Matcher* Translator::translateSequence(const core::SequencePattern& sequence) {
  GcVector<const Matcher*> items;
  for (const core::Pattern* item : sequence.items) {
    items.push_back(translatePattern(*item));
  }
  const Matcher* rest = sequence.rest ? translatePattern(*sequence.rest) : nullptr;
  const Kind kind = sequence.sequenceKind;
  return Matcher::of([kind, items = std::move(items), rest](Frame& frame, Value value) {
    const Int fixed = std::ssize(items);
    if (!value.is(kind) || countOf(value) < fixed || (!rest && countOf(value) > fixed)) {
      return kNoMatch;
    }
    Cursor cursor(value);
    for (Int index = 0; index < fixed; ++index) {
      const Value outcome = (*items[index])(frame, cursor.item(index).shared());
      if (!isMatch(outcome)) {
        return outcome;
      }
    }
    if (!rest) {
      return kMatch;
    }
    const Value arguments[] = {value, Value::integer(fixed), Value::integer(countOf(value))};
    Supervisor* supervisor = frame.evaluator.supervisor;
    if (supervisor && !supervisor->allows(builtin(BuiltinId::ArrSlice), arguments)) {
      return Value::nil().thrown();
    }
    return (*rest)(frame,
                   seq::withKind(seq::slice(value, fixed, countOf(value)), Kind::Array).shared());
  });
}

const Matcher* Translator::translateMap(const core::MapPattern& map) {
  GcVector<std::pair<Value, const Matcher*>> entries;
  for (const auto& [key, pattern] : map.entries) {
    entries.emplace_back(key, translatePattern(*pattern));
  }
  return Matcher::of([entries = std::move(entries)](Frame& frame, Value value) {
    if (!value.is(Kind::Map)) {
      return kNoMatch;
    }
    for (const auto& [key, matcher] : entries) {
      const std::optional<Value> found = sorted::find(value, key);
      const Value outcome = found ? (*matcher)(frame, found->shared()) : kNoMatch;
      if (!isMatch(outcome)) {
        return outcome;
      }
    }
    return kMatch;
  });
}

// Throws where the pattern does not match.
const Matcher* Translator::translateDestructuring(const core::Pattern& pattern, OriginId origin) {
  const Matcher* matcher = translatePattern(pattern);
  if (const auto* binder = pattern.tryAs<core::BinderPattern>(); binder && !binder->inner) {
    return matcher;
  }
  return Matcher::of([matcher, origin](Frame& frame, Value value) {
    const Value outcome = (*matcher)(frame, value);
    return isMatch(outcome) || outcome.isThrown() ? outcome
                                                  : frame.raise(errors::match(value), origin);
  });
}

const Code* Translator::translateDefine(const core::Define& define) {
  const Code* code = translate(*define.value, Position::Inner);
  const Matcher* destructure = translateDestructuring(*define.pattern, define.origin);
  return Code::of([code, destructure](Frame& frame) {
    Value outcome = (*code)(frame);
    if (!outcome.isThrown()) {
      outcome = (*destructure)(frame, outcome);
    }
    return outcome.isThrown() ? outcome : Value::nil();
  });
}

GcVector<Translator::Arm> Translator::translateArms(const GcVector<core::Arm>& arms,
                                                    Position position) {
  const std::uint32_t firstSlot = nextSlot_;
  GcVector<Arm> translated;
  lastReads_.enterChoice();
  for (const core::Arm& arm : arms) {
    lastReads_.nextArm();
    const Matcher* pattern = translatePattern(*arm.pattern);
    translated.push_back({pattern, translate(*arm.body, position)});
    nextSlot_ = firstSlot;
  }
  lastReads_.leaveChoice();
  return translated;
}

// Gives the body of the first arm that matches, or null. A guard that throws sets `failure`.
const Code* Translator::chooseArm(const GcVector<Arm>& arms, Frame& frame, Value subject,
                                  Value& failure) {
  for (const Arm& arm : arms) {
    const Value outcome = (*arm.pattern)(frame, subject);
    if (isMatch(outcome)) {
      return arm.body;
    }
    if (outcome.isThrown()) {
      failure = outcome;
      break;
    }
  }
  return nullptr;
}

const Code* Translator::translateCase(const core::Case& choice, Position position) {
  const Code* code = translate(*choice.subject, Position::Inner);
  return chosenBy([code, arms = translateArms(choice.arms, position),
                   origin = choice.origin](Frame& frame, Value& result) -> const Code* {
    const Value subject = (*code)(frame);
    if (subject.isThrown()) {
      result = subject;
      return nullptr;
    }
    const Code* body = chooseArm(arms, frame, subject, result);
    if (body == nullptr && !result.isThrown()) {
      result = frame.raise(errors::match(subject), origin);
    }
    return body;
  });
}

const Code* Translator::translateTry(const core::Try& attempt, Position position) {
  const Code* body = translate(*attempt.body, Position::Inner);
  return chosenBy([body, handlers = translateArms(attempt.handlers, position)](
                      Frame& frame, Value& result) -> const Code* {
    Activations& activations = frame.evaluator.activations;
    const Activations::Index catcher = activations.running();
    const Value value = (*body)(frame);
    const Supervisor* supervisor = frame.evaluator.supervisor;
    if (!value.isThrown() || (supervisor && supervisor->hasFailed())) {
      result = value;
      return nullptr;
    }
    const Activations::Index thrower = activations.running();
    activations.resumeAbove(catcher);
    const Code* handler = chooseArm(handlers, frame, value.caught().shared(), result);
    if (handler != nullptr) {
      activations.resume(catcher);
    } else if (!result.isThrown()) {
      activations.resume(thrower);
      result = value;
    }
    return handler;
  });
}

const Code* Translator::translateFor(const core::For& loop) {
  const Code* code = translate(*loop.collection, Position::Inner);
  lastReads_.enterBarrier();
  const Matcher* destructure = translateDestructuring(*loop.pattern, loop.pattern->origin);
  const Code* body = translate(*loop.body, Position::Inner);
  lastReads_.leaveBarrier();
  return Code::of([code, destructure, body, origin = loop.origin,
                   wiper = StackWiper()](Frame& frame) {
    const auto visit = [&](Value item) {
      if (Supervisor* supervisor = frame.evaluator.supervisor; supervisor && !supervisor->step()) {
        return Value::nil().thrown();
      }
      const Value outcome = (*destructure)(frame, item);
      return outcome.isThrown() ? outcome : (*body)(frame);
    };
    const Value source = (*code)(frame);
    if (source.isThrown()) {
      return source;
    }
    wiper.wipeIfDue();
    if (source.is(Kind::Function)) {
      return forEachResult(source, frame, origin, visit);
    }
    return source.isCollection() ? forEachItem(source, visit)
                                 : frame.raise(errors::type(Kind::Array, source), origin);
  });
}

} // namespace pavo::evaluator
