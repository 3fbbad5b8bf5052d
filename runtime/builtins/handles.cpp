#include "runtime/builtins/handles.h"

#include "runtime/memory/heap.h"
#include "runtime/value/identity.h"

namespace pavo::builtins {
namespace {

// No symbol or opaque that a program makes has so low a serial number.
constexpr OpaqueType kStreamType{{tags::shape(Kind::Symbol), 1}, nullptr, 0};
constexpr OpaqueType kChildType{{tags::shape(Kind::Symbol), 2}, nullptr, 0};
constexpr Word kSerialOfStdin = 0;

struct Handle : Opaque {
  void* object;
};

Value valueOfHandle(const Handle* handle, Word serial) {
  return Value::object(tags::shape(Kind::Opaque) | serial << tags::kSerialShift, handle);
}

void* objectBehind(Value value, const OpaqueType& type) {
  const bool isOfType = value.is(Kind::Opaque) && typeOfOpaque(value) == &type;
  return isOfType ? value.as<Handle>()->object : nullptr;
}

} // namespace

Value makeHandle(io::Stream* stream) {
  const Handle* handle = gcNew<Handle>(Opaque{{}, &kStreamType}, stream);
  stream->closeWhenUnreachable(handle);
  return valueOfHandle(handle, pavo_next_serial++);
}

Value makeHandle(io::Child* child) {
  return valueOfHandle(gcNew<Handle>(Opaque{{}, &kChildType}, child), pavo_next_serial++);
}

Value handleOfStdin() {
  static constinit Handle handle{{{}, &kStreamType}, nullptr};
  handle.object = io::Stream::standardInput();
  return valueOfHandle(&handle, kSerialOfStdin);
}

io::Stream* asStream(Value value) {
  return static_cast<io::Stream*>(objectBehind(value, kStreamType));
}

io::Child* asChild(Value value) {
  return static_cast<io::Child*>(objectBehind(value, kChildType));
}

} // namespace pavo::builtins
