// Paths, arguments and environment variables are bytes to the system, and strings to a program.
// A byte that is no part of valid UTF-8 is *escaped*: it becomes the char U+10FF00 plus its value.
// So does each byte of a char that looks like an escape, and so every name survives the round trip.
#pragma once

#include "runtime/control/errors.h"
#include "runtime/os/files.h"
#include "runtime/system/output.h"

#include <string>

namespace pavo::builtins {

// Valid UTF-8.
std::string escapeName(std::string_view octets);
Value stringFromSystem(std::string_view octets);

std::string nameForSystem(Value string);

// Fails if it is too long, or if a NUL would cut it short and so name another file.
os::Result<std::string> pathForSystem(Value path);

// `:err-io`, thrown.
[[gnu::cold]] Value ioError(Value path, os::Status status);

inline Value nilOrError(Value path, os::Status status) {
  return status == 0 ? Value::nil() : ioError(path, status);
}

// Runs `action`, which gives a status, and again if it lacked a descriptor that could be freed.
// It sees all that the program has written to streams.
template <class Action>
os::Status onFileSystem(Action action) {
  io::streamHooks.flush();
  const os::Status status = action();
  const bool lacksDescriptor = status == EMFILE || status == ENFILE;
  return lacksDescriptor && io::streamHooks.closeAbandoned() ? action() : status;
}

// The same, for an action that takes the path as a C string.
template <class Action>
os::Status atPath(Value path, Action action) {
  const os::Result<std::string> name = pathForSystem(path);
  return name.status != 0 ? name.status : onFileSystem([&] { return action(name.value.c_str()); });
}

// The same, for an action that gives an os::Result.
template <class Action>
auto resultAtPath(Value path, Action action) {
  decltype(action("")) result;
  const os::Status status = atPath(path, [&](const char* name) {
    result = action(name);
    return result.status;
  });
  result.status = status;
  return result;
}

} // namespace pavo::builtins
