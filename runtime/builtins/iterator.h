// Makes an iterator of C++ code: a function that gives its next item, or else its one argument.
#pragma once

#include "runtime/control/errors.h"
#include "runtime/memory/heap.h"
#include "runtime/value/function.h"

#include <optional>

namespace pavo::builtins {

// `source.next()` gives an item or a thrown value, or nothing at the end. The source is moved into
// collected memory, and never destroyed.
template <class Source>
Value makeIterator(Source source) {
  struct Iterator : NativeClosure {
    mutable Source source;
  };
  NativeFunction* next = [](const Value* arguments, Word count, const NativeClosure* self) {
    if (count != 1) {
      return errors::numArgs(1, count);
    }
    const Value end = arguments[0].shared();
    return static_cast<const Iterator*>(self)->source.next().value_or(end);
  };
  return makeFunction(gcNew<Iterator>(NativeClosure{{nativeEntry(), 1}, next}, std::move(source)));
}

} // namespace pavo::builtins
