// The instructions on opaques whose types are numbered. See ops.def for what each does.
#pragma once

#include "codegen/ir/function_emitter.h"

namespace pavo::codegen {

Layout layoutOf(const flow::ValueType& type);
Contents contentsOf(const flow::ValueType& type);

llvm::Value* isOfValueType(DatumBuilder& ir, const Datum& value, const flow::ValueType& type);

// One whose slots are all constants is static data.
Datum makeOpaque(FunctionEmitter& function, const flow::Instruction& literal,
                 llvm::ArrayRef<Datum> items);
Datum getSlot(DatumBuilder& ir, const flow::Instruction& read, const Datum& opaque);
Datum setSlot(FunctionEmitter& function, const flow::Instruction& update,
              llvm::ArrayRef<Datum> operands);
Datum allSlots(DatumBuilder& ir, const Datum& opaque);

} // namespace pavo::codegen
