// The builtins of the `extern` effect. They lie here, and not beside the others, so that only a
// program which uses one links any of this folder.
#include "runtime/builtins/define.h"
#include "runtime/collections/text.h"
#include "runtime/foreign/access.h"
#include "runtime/foreign/block.h"
#include "runtime/foreign/call.h"
#include "runtime/foreign/convert.h"
#include "runtime/value/identity.h"

namespace pavo::builtins {
namespace {

// A signature cannot ask for a pointer. So that the arguments are still checked from left to right,
// the one after it is checked here too.
Value checkPointerAndInt(Value pointer, Value number) {
  if (!isPointer(pointer)) {
    return foreign::notPointer(pointer);
  }
  return number.is(Kind::Int) ? Value::nil() : errors::type(Kind::Int, number);
}

Value copyOut(Value pointer, Value count) {
  if (const Value error = checkPointerAndInt(pointer, count); error.isThrown()) {
    return error;
  }
  if (count.asInt() < 0) {
    return errors::negative(count.asInt());
  }
  if (!foreign::staysInBlock(pointer, 0, count.payload)) {
    return errors::lookup(count);
  }
  return text::makeBytes({reinterpret_cast<const char*>(addressOf(pointer)), count.payload});
}

Value release(Value pointer) {
  if (!isPointer(pointer)) {
    return foreign::notPointer(pointer);
  }
  return foreign::releaseCallback(addressOf(pointer)) ? Value::nil()
                                                      : errors::lookup(pointer.shared());
}

} // namespace

PAVO_DEFINE(CAlloc,
            [](Int size) { return foreign::pointerTo(foreign::allocateBlock(size).start()); });
PAVO_DEFINE(CPointer, [](Int address) { return foreign::pointerTo(address); });
PAVO_DEFINE(CBytes, copyOut);
PAVO_DEFINE(CRelease, release);
PAVO_DEFINE(COffset, [](Value pointer, Value offset) {
  const Value error = checkPointerAndInt(pointer, offset);
  return error.isThrown() ? error : foreign::offsetPointer(pointer, offset.asInt());
});

PAVO_DEFINE(CLoad, [](Value type, Value pointer, Value offset) {
  const Value error = checkPointerAndInt(pointer, offset);
  return error.isThrown() ? error : foreign::load(foreign::Type(type), pointer, offset.asInt());
});
PAVO_DEFINE(CStore, [](Value type, Value pointer, Value offset, Value value) {
  const Value error = checkPointerAndInt(pointer, offset);
  return error.isThrown() ? error
                          : foreign::store(foreign::Type(type), pointer, offset.asInt(), value);
});

// Compiled code has its own way with these three, and comes here only for an error.
PAVO_DEFINE(CCall, [](Arguments arguments) {
  return foreign::callC(foreign::Declaration(arguments[0]), arguments.subspan(1));
});
PAVO_DEFINE(CCallback, [](Value declaration, Value function) {
  return foreign::keepCallback(foreign::Declaration(declaration).type(), function);
});
// Nothing in C can name a function of the evaluator.
PAVO_DEFINE(CExport, [](Value, Value) {});

} // namespace pavo::builtins
