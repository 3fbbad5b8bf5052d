// A call of an `extern`. runtime/foreign/call.cpp takes the same steps for the evaluator.
#pragma once

#include "codegen/ir/function_emitter.h"
#include "runtime/foreign/type.h"

namespace pavo::codegen {

// `operands`, and their `values`, have one for each parameter that is no `:out`.
Datum emitCallOfC(FunctionEmitter& function, foreign::Declaration callee,
                  std::span<const flow::Operand> operands, llvm::ArrayRef<Datum> values,
                  OriginId origin);

} // namespace pavo::codegen
