// Values from text, and builtins by id, for the tests of this folder.
#pragma once

#include "runtime/builtins/builtin.h"
#include "runtime/control/call.h"
#include "runtime/syntax/reader.h"
#include "runtime/syntax/writer.h"

#include <gtest/gtest.h>

namespace pavo {

inline Value parse(std::string_view text) {
  return syntax::readOne(text).value();
}

inline Value invoke(BuiltinId id, std::initializer_list<Value> arguments) {
  return call(builtinValue(builtin(id)), {arguments.begin(), arguments.size()});
}

inline std::string show(Value result) {
  return (result.isThrown() ? "throws " : "") + syntax::repr(result.caught());
}

} // namespace pavo
