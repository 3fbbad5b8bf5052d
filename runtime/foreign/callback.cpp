#include "runtime/foreign/callback.h"

#include "runtime/foreign/convert.h"
#include "runtime/foreign/trampoline.h"
#include "runtime/foreign/turn.h"
#include "runtime/system/call_stack.h"
#include "runtime/system/ending.h"
#include "runtime/system/start.h"
#include "runtime/value/identity.h"

#include <utility>

namespace pavo::foreign {

struct PendingThrow {
  Value value;
  Word site;
  bool isOver = false;
};

struct KeptString {
  Word text;
  const KeptString* earlier;
};

thread_local Callback* pavo_entered_callback = nullptr;
Gate pavo_callback_gate{};
PendingThrow* pavo_pending_throw = nullptr;

// Weak, as is `pavo_error`, so that all the Pavo libraries in a program share one.
extern "C" {
[[gnu::weak]] thread_local const char* pavo_latest_error = nullptr;
}

namespace {

using Use = Callback::Use;

// At all depths of calls between Pavo and C.
constinit Word pendingCount = 0;

void adjustGate() {
  const os::Stack stack = runtimeStack();
  pavo_callback_gate = {reinterpret_cast<Word>(stack.low),
                        pendingCount == 0 ? Word(stack.high - stack.low) : 0};
}

void settle(PendingThrow& pending) {
  pending = {.value = {}, .site = 0, .isOver = true};
  --pendingCount;
  adjustGate();
}

[[noreturn]] void onEndedCallback() {
  fatal("C has called a Pavo function whose callback had ended");
}

void fillCallback(Callback& callback, Use use, Value function, Word site) {
  callback.function = function;
  callback.use = use;
  callback.thrown = nullptr;
  callback.site = site;
  callback.strings = nullptr;
  adjustGate();
}

void emptyCallback(Callback& callback) {
  callback.function = {};
  callback.use = Use::Ended;
  callback.strings = nullptr;
}

Word startCallback(Use use, Value function, const void* thunk, Word site) {
  Callback& callback = takeTrampoline();
  callback.trampoline.target = thunk;
  fillCallback(callback, use, function, site);
  return trampolineOf(callback);
}

void endCallback(Callback& callback) {
  callback.trampoline.target = reinterpret_cast<const void*>(onEndedCallback);
  emptyCallback(callback);
  returnTrampoline(callback);
}

struct Invocation {
  Callback* callback;
  Body* body;
  const void* frame;
};

// For a throw that no Pavo code waits for.
Word runAndReport(const Invocation& invocation) {
  const auto [callback, body, frame] = invocation;
  if (const char* failure = failureOfToplevel()) {
    pavo_latest_error = failure;
    return 0;
  }
  if (!callback->function.is(Kind::Function)) {
    fatal("C has called an exported function before the program defined it");
  }
  PendingThrow* const outer = std::exchange(pavo_pending_throw, nullptr);
  const Word result = body(callback, frame);
  pavo_latest_error = nullptr;
  if (pavo_pending_throw != nullptr) [[unlikely]] {
    const Value thrown = pavo_take_pending_throw();
    pavo_latest_error = keepForThread(ThreadText::Error, describeThrow(thrown).c_str());
  }
  pavo_pending_throw = outer;
  return result;
}

// Within a call of a C function. Of several throws in one such call, the first goes on.
Word runAndDefer(const Invocation& invocation) {
  const auto [callback, body, frame] = invocation;
  if (callback->thrown != nullptr && !callback->thrown->isOver) {
    return 0;
  }
  PendingThrow* const earlier = std::exchange(pavo_pending_throw, nullptr);
  const Word result = body(callback, frame);
  if (earlier != nullptr) {
    if (PendingThrow* later = std::exchange(pavo_pending_throw, earlier)) {
      settle(*later);
      callback->thrown = earlier;
    }
  }
  return result;
}

Word keepString(Callback& callback, Word text) {
  if (callback.use != Use::Lent) {
    return reinterpret_cast<Word>(
        keepForThread(ThreadText::Result, reinterpret_cast<const char*>(text)));
  }
  callback.strings = gcNew<KeptString>(text, callback.strings);
  return text;
}

} // namespace

Word pavo_lend_callback(Word tag, Word payload, const void* thunk, Word site) {
  const Value value{tag, payload};
  if (value.is(Kind::Function)) {
    return startCallback(Use::Lent, value, thunk, site);
  }
  return isPointer(value) ? addressOf(value) : 0;
}

void pavo_end_loan(Word tag, Word address) {
  if (Value{tag, 0}.is(Kind::Function)) {
    endCallback(callbackBehind(address));
  }
}

Word pavo_lend_own(Callback* own, Word ownThunk, Word tag, Word payload, const void* thunk,
                   Word site) {
  const Value value{tag, payload};
  if (!value.is(Kind::Function) || own->use == Use::Lent) {
    return pavo_lend_callback(tag, payload, thunk, site);
  }
  fillCallback(*own, Use::Lent, value, site);
  return ownThunk;
}

void pavo_end_own_loan(Callback* own, Word ownThunk, Word tag, Word address) {
  if (Value{tag, 0}.is(Kind::Function) && address == ownThunk) {
    emptyCallback(*own);
  } else {
    pavo_end_loan(tag, address);
  }
}

Word pavo_keep_callback(Word tag, Word payload, const void* thunk, Word site) {
  return startCallback(Use::Kept, {tag, payload}, thunk, site);
}

bool releaseCallback(Word address) {
  if (!isTrampoline(address) || callbackBehind(address).use != Use::Kept) {
    return false;
  }
  endCallback(callbackBehind(address));
  return true;
}

Word pavo_call_back(Callback* callback, Body* body, const void* frame) {
  const Invocation invocation{callback, body, frame};
  if (callback->use == Use::Ended) {
    onEndedCallback();
  }
  if (hasTurn()) {
    return callback->use == Use::Exported ? runAndReport(invocation) : runAndDefer(invocation);
  }
  if (callback->use == Use::Lent) {
    fatal("C has called a `:fn` argument from another thread or stack");
  }
  const auto run = [](const void* context) {
    return runAndReport(*static_cast<const Invocation*>(context));
  };
  return takeTurn(run, &invocation);
}

Word pavo_callback_result(Callback* callback, Word type, Word tag, Word payload) {
  const Type resultType(Value::integer(Int(type)));
  Value outcome{tag, payload};
  if (!outcome.isThrown()) {
    pavo_site = callback->site;
    outcome = toWord(resultType, outcome);
  }
  if (outcome.isThrown()) {
    callback->thrown = pavo_pending_throw = gcNew<PendingThrow>(outcome, pavo_site);
    ++pendingCount;
    adjustGate();
    return 0;
  }
  const bool isText = resultType.is(Shape::String) && outcome.payload != 0;
  return isText ? keepString(*callback, outcome.payload) : outcome.payload;
}

Value pavo_take_pending_throw() {
  PendingThrow& pending = *std::exchange(pavo_pending_throw, nullptr);
  const Value thrown = pending.value;
  pavo_site = pending.site;
  settle(pending);
  return thrown;
}

[[gnu::weak]] const char* pavo_error() {
  return pavo_latest_error;
}

} // namespace pavo::foreign
