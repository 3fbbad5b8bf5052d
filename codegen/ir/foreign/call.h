// A call of an `extern`. runtime/foreign/call.cpp takes the same steps for the evaluator.
#pragma once

#include "codegen/ir/function_emitter.h"
#include "runtime/foreign/type.h"

namespace pavo::codegen {

// `arguments` has one for each parameter that is no `:out`.
Datum emitCallOfC(FunctionEmitter& function, foreign::Declaration callee,
                  llvm::ArrayRef<Datum> arguments, OriginId origin);

} // namespace pavo::codegen
