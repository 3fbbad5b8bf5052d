#include "runtime/foreign/call.h"

#include "runtime/collections/sequence.h"
#include "runtime/control/call.h"
#include "runtime/foreign/access.h"
#include "runtime/foreign/block.h"
#include "runtime/foreign/convert.h"
#include "runtime/system/call_stack.h"

namespace pavo::foreign {
namespace {

constinit Caller* theCaller = nullptr;

// Until the end of a call, which is what keeps alive all that C may read.
struct Argument {
  Type type;
  Value value;
};

Value wordFor(const Argument& argument) {
  if (argument.type.is(Shape::Out)) {
    return Value::integer(Int(allocateBlock(argument.type.element().size()).start()));
  }
  return toWord(argument.type, argument.value);
}

Value gatherResults(Declaration function, Caller::Outcome outcome,
                    std::span<const Argument> arguments, std::span<const Word> words) {
  GcVector<Value> results = {fromWord(function.type().result(), outcome.result)};
  for (std::size_t index = 0; index < words.size() && !results.back().isThrown(); ++index) {
    if (const Type type = arguments[index].type; type.is(Shape::Out)) {
      results.push_back(readValue(type.element(), reinterpret_cast<std::byte*>(words[index])));
    }
  }
  if (results.back().isThrown() || !function.givesArray()) {
    return results.back();
  }
  if (function.givesErrno()) {
    results.push_back(Value::integer(outcome.error));
  }
  return seq::fromItems(Kind::Array, results);
}

struct CallbackFrame {
  Type type;
  const Word* arguments;
};

Value applyToWords(Value function, const CallbackFrame& frame) {
  GcVector<Value> values;
  for (const Type parameter : frame.type.parameters()) {
    values.push_back(fromWord(parameter, frame.arguments[values.size()]));
    if (values.back().isThrown()) {
      return values.back();
    }
  }
  return call(function, values);
}

Word interpretBody(Callback* callback, const void* context) {
  const auto& frame = *static_cast<const CallbackFrame*>(context);
  const Value result = applyToWords(callback->function, frame);
  return pavo_callback_result(callback, frame.type.result().encoding().payload, result.tag,
                              result.payload);
}

} // namespace

void setCaller(Caller* caller) {
  theCaller = caller;
}

Value callC(Declaration function, std::span<const Value> values) {
  GcVector<Argument> arguments;
  GcVector<Word> words;
  auto next = values.begin();
  for (const Type type : function.type().parameters()) {
    arguments.push_back({type, type.is(Shape::Out) ? Value::nil() : *next++});
    const Value word = wordFor(arguments.back());
    if (word.isThrown()) {
      return word;
    }
    words.push_back(word.payload);
  }
  for (std::size_t index = 0; const auto& [type, value] : arguments) {
    if (type.is(Shape::Function)) {
      words[index] =
          pavo_lend_callback(value.tag, value.payload, theCaller->thunkFor(type), pavo_site);
    }
    ++index;
  }
  const Caller::Outcome outcome = theCaller->call(function, words);
  for (std::size_t index = 0; const auto& [type, value] : arguments) {
    pavo_end_loan(value.tag, words[index++]);
  }
  return pavo_pending_throw != nullptr ? pavo_take_pending_throw()
                                       : gatherResults(function, outcome, arguments, words);
}

Value keepCallback(Type type, Value function) {
  return pointerTo(
      pavo_keep_callback(function.tag, function.payload, theCaller->thunkFor(type), pavo_site));
}

Word enterCallback(Type type, const Word* arguments) {
  const CallbackFrame frame{type, arguments};
  return pavo_call_back(pavo_entered_callback, interpretBody, &frame);
}

} // namespace pavo::foreign
