// Calls of C functions by code that is not compiled. codegen/ir/foreign/ emits the same steps.
#pragma once

#include "runtime/foreign/callback.h"

namespace pavo::foreign {

// What takes knowledge of the machine's calling convention. The driver has one, made with libffi.
class Caller {
public:
  struct Outcome {
    Word result;
    int error; // `errno`, which was 0 before
  };

  virtual Outcome call(Declaration function, std::span<const Word> arguments) = 0;
  // A C function of this type, which gives what `enterCallback` does.
  virtual const void* thunkFor(Type function) = 0;

protected:
  ~Caller() = default;
};

void setCaller(Caller* caller);

// `arguments` has one for each parameter that is no `:out`. May give a thrown value.
Value callC(Declaration function, std::span<const Value> arguments);

// `c-callback`.
Value keepCallback(Type type, Value function);

// Calls the callback whose trampoline has just run.
Word enterCallback(Type type, const Word* arguments);

} // namespace pavo::foreign
